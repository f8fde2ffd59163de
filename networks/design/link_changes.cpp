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
