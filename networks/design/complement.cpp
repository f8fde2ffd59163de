#include "networks/design/complement.hpp"

#include <cmath>

#include "networks/spectra/whole_weights.hpp"

namespace syncscape {

Network complement(const Network& network, double alpha) {
  if (alpha == 0) {
    // No link is added, so the pairs need not be gone through.
    Network negated = network;
    for (double& weight : negated.weights) weight = -weight;
    return negated;
  }
  // Short weights are subtracted as whole numbers: 1 − 0.999 must stay short, or the spectrum is not exact.
  Network all_weights{.weights = network.weights};
  all_weights.weights.push_back(alpha);
  const std::optional<double> denominator = common_denominator(all_weights);
  const auto opposite = [&](double weight) {
    return denominator ? (std::round(alpha * *denominator) - std::round(weight * *denominator)) / *denominator
                       : alpha - weight;
  };
  Network result{.labels = network.labels};
  const auto add = [&](Node source, double weight) {
    if (weight == 0) return;
    result.sources.push_back(source);
    result.weights.push_back(weight);
  };
  for (Node target = 0; target < network.nodes(); ++target) {
    std::size_t next = network.row_start[target];
    for (Node source = 0; source < network.nodes(); ++source) {
      if (next < network.row_start[target + 1] && network.sources[next] == source) {
        add(source, opposite(network.weights[next++]));
      } else if (source != target) {
        add(source, alpha);
      }
    }
    result.row_start.push_back(result.links());
  }
  return result;
}

}  // namespace syncscape
