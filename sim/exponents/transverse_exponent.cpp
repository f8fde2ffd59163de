#include "sim/exponents/transverse_exponent.hpp"

#include "networks/components.hpp"
#include "sim/exponents/tangent_growth.hpp"

namespace syncscape {

std::vector<Exponent> transverse_exponents(const Unit& unit, const Network& network,
                                           std::span<const double> strengths, const Averaging& averaging,
                                           int threads, const ProgressReport& progress,
                                           Checkpointer checkpointer) {
  std::vector<CoupledNetwork> networks;
  for (const double strength : strengths) networks.push_back({&network, strength});
  return transverse_exponents(unit, networks, averaging, threads, progress, std::move(checkpointer));
}

std::vector<Exponent> transverse_exponents(const Unit& unit, std::span<const CoupledNetwork> networks,
                                           const Averaging& averaging, int threads,
                                           const ProgressReport& progress, Checkpointer checkpointer) {
  std::vector<TangentSystem> systems;
  for (const auto [network, strength] : networks) {
    if (systems.empty() || systems.back().network != network)
      systems.push_back({TangentForm::network, network, root_node(*network)});
    systems.back().couplings.emplace_back(strength);
  }
  return tangent_growth(unit, systems, averaging, threads, progress, std::move(checkpointer));
}

}  // namespace syncscape
