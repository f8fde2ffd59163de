#include "networks/design/negative_links.hpp"

#include <algorithm>

namespace syncscape {

Network with_turned_links(Network network, const Turning& turning, std::size_t steps) {
  const auto turn = [&](Node source, Node target) {
    const std::span<const Node> sources = network.sources_of(target);
    network
        .weights[network.row_start[target] + (std::ranges::lower_bound(sources, source) - sources.begin())] =
        -1;
  };
  for (const Link& link : std::span(turning.order).first(steps)) {
    turn(link.source, link.target);
    if (turning.both_ways) turn(link.target, link.source);
  }
  return network;
}

}  // namespace syncscape
