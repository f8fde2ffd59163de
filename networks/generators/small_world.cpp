#include "networks/generators/generators.hpp"
#include "networks/generators/pair_set.hpp"
#include "support/random.hpp"

namespace syncscape {

Network small_world_network(std::size_t nodes, std::size_t reach, double rewire, bool directed,
                            std::uint64_t seed) {
  PairSet pairs(directed);
  for (const Link& link : list_links(ring_network(nodes, reach, true))) pairs.add(link.source, link.target);
  std::vector<std::size_t> partners(nodes, directed ? reach : 2 * reach);
  RandomStream random(seed, Purpose::network);
  for (std::size_t step = 1; step <= reach; ++step) {
    for (std::size_t node = 0; node < nodes; ++node) {
      if (random.uniform() >= rewire || partners[node] == nodes - 1) continue;
      std::size_t far_end = random.below(nodes);
      while (!pairs.add(node, far_end)) far_end = random.below(nodes);
      const std::size_t old_end = (node + step) % nodes;
      pairs.remove(node, old_end);
      if (directed) continue;
      ++partners[far_end];
      --partners[old_end];
    }
  }
  return pairs.network(nodes);
}

}  // namespace syncscape
