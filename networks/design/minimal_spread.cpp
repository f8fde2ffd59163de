#include "networks/design/least_spread_networks.hpp"

namespace syncscape {

Network minimal_spread_network(std::size_t nodes, std::size_t links) {
  const std::size_t hubs = links / (nodes - 1);
  const std::size_t rest = links % (nodes - 1);
  Network network;
  network.sources.reserve(links);
  for (Node target = 0; target < nodes; ++target) {
    // The partial hub serves the last nodes first, so that it lies on no cycle while that is possible.
    const std::size_t later_receivers = nodes - 1 - target - (target < hubs ? 1 : 0);
    const std::size_t senders = hubs + (later_receivers < rest ? 1 : 0);
    for (Node source = 0; source < senders; ++source) {
      if (source != target) network.sources.push_back(source);
    }
    network.row_start.push_back(network.links());
  }
  network.weights.assign(network.links(), 1);
  return network;
}

}  // namespace syncscape
