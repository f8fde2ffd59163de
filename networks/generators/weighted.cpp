// Networks whose weights the user chooses.
#include "networks/generators/generators.hpp"

namespace syncscape {

Network hub_network(std::size_t nodes, std::span<const double> outputs) {
  std::vector<Link> links;
  for (Node hub = 0; hub < outputs.size(); ++hub) {
    if (outputs[hub] == 0) continue;
    for (Node target = 0; target < nodes; ++target) links.push_back({hub, target, outputs[hub]});
  }
  return make_network(nodes, links);
}

Network combined_network(std::span<const WeightedPart> parts) {
  std::vector<Link> links;
  for (const auto& [network, coefficient] : parts) {
    for (const Link& link : list_links(*network)) {
      links.push_back({link.source, link.target, coefficient * link.weight});
    }
  }
  return make_network(parts.front().network->nodes(), links);
}

}  // namespace syncscape
