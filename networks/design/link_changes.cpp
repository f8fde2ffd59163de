#include "networks/design/link_changes.hpp"

#include <algorithm>
#include <iterator>

namespace syncscape {

std::vector<LinkChange> changed_links(const Network& before, const Network& after) {
  std::vector<LinkChange> changes;
  std::vector<Node> sources;
  for (Node target = 0; target < before.nodes(); ++target) {
    sources.clear();
    std::ranges::set_union(before.sources_of(target), after.sources_of(target), std::back_inserter(sources));
    for (const Node source : sources) {
      const LinkChange change{source, target, link_weight(before, source, target),
                              link_weight(after, source, target)};
      if (change.before != change.after) changes.push_back(change);
    }
  }
  return changes;
}

double link_weight(const Network& network, Node source, Node target) {
  const std::span<const Node> sources = network.sources_of(target);
  const auto found = std::ranges::lower_bound(sources, source);
  return found != sources.end() && *found == source ? network.weights_of(target)[found - sources.begin()] : 0;
}

bool all_weights_are(const Network& network, double weight) {
  return std::ranges::all_of(network.weights, [&](double other) { return other == weight; });
}

DegreeCounts count_degrees(const Network& network) {
  std::vector<double> inputs(network.nodes());
  std::vector<double> outputs(network.nodes());
  for (const Link& link : list_links(network)) {
    inputs[link.target] += link.weight;
    outputs[link.source] += link.weight;
  }
  DegreeCounts counts;
  for (const double degree : inputs) ++counts.in[degree];
  for (const double degree : outputs) ++counts.out[degree];
  return counts;
}

}  // namespace syncscape
