// Networks without randomness.
#include <functional>
#include <numeric>

#include "networks/generators/generators.hpp"
#include "networks/generators/pair_set.hpp"

namespace syncscape {

Network complete_network(std::size_t nodes) {
  Network network;
  network.sources.reserve(nodes * (nodes - 1));
  for (Node target = 0; target < nodes; ++target) {
    for (Node source = 0; source < nodes; ++source) {
      if (source != target) network.sources.push_back(source);
    }
    network.row_start.push_back(network.links());
  }
  network.weights.assign(network.links(), 1);
  return network;
}

Network ring_network(std::size_t nodes, std::size_t reach, bool directed) {
  PairSet pairs(directed);
  for (std::size_t node = 0; node < nodes; ++node) {
    for (std::size_t step = 1; step <= reach; ++step) pairs.add(node, (node + step) % nodes);
  }
  return pairs.network(nodes);
}

Network tree_network(std::size_t nodes, std::size_t children, bool directed) {
  std::vector<Link> links;
  for (Node node = 1; node < nodes; ++node) links.push_back({static_cast<Node>((node - 1) / children), node});
  return connect(nodes, std::move(links), directed);
}

Network lattice_network(std::span<const std::size_t> shape, bool periodic, bool directed) {
  const std::size_t nodes = std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
  PairSet pairs(directed);
  std::size_t stride = nodes;
  for (const std::size_t length : shape) {
    if (length == 1) continue;
    stride /= length;
    for (std::size_t node = 0; node < nodes; ++node) {
      const std::size_t position = node / stride % length;
      if (position + 1 < length) {
        pairs.add(node, node + stride);
      } else if (periodic) {
        pairs.add(node, node - position * stride);
      }
    }
  }
  return pairs.network(nodes);
}

}  // namespace syncscape
