#include "sim/transverse_exponent.hpp"

#include "networks/components.hpp"
#include "sim/tangent_growth.hpp"

namespace syncscape {

std::vector<Exponent> transverse_exponents(const Unit& unit, const Network& network,
                                           std::span<const double> strengths, const Averaging& averaging,
                                           int threads, const ProgressReport& progress,
                                           Checkpointer checkpointer) {
  // The synchronous direction is removed by subtracting a node that nothing outside its component feeds.
  // Subtracting the mean would carry rounding upstream, from where a long chain amplifies it without end.
  const Node root = strong_components(network).list.front().nodes.front();
  const TangentSystem system{TangentForm::network, &network, root, {strengths.begin(), strengths.end()}};
  return tangent_growth(unit, {&system, 1}, averaging, threads, progress, std::move(checkpointer));
}

}  // namespace syncscape
