#include "sim/exponents/transverse_exponent.hpp"

#include "networks/components.hpp"
#include "sim/exponents/tangent_growth.hpp"

namespace syncscape {

std::vector<Exponent> transverse_exponents(const Unit& unit, const Network& network,
                                           std::span<const double> strengths, const Averaging& averaging,
                                           int threads, const ProgressReport& progress,
                                           Checkpointer checkpointer) {
  const TangentSystem system{
      TangentForm::network, &network, root_node(network), {strengths.begin(), strengths.end()}};
  return tangent_growth(unit, {&system, 1}, averaging, threads, progress, std::move(checkpointer));
}

}  // namespace syncscape
