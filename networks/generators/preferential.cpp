#include <algorithm>
#include <utility>

#include "networks/generators/generators.hpp"
#include "support/random.hpp"

namespace syncscape {

Network preferential_network(std::size_t nodes, std::size_t attach, bool directed, std::uint64_t seed) {
  RandomStream random(seed, Purpose::network);
  std::vector<Link> links;
  std::vector<Node> last_chosen_by(nodes);
  for (Node node = 1; node < nodes; ++node) {
    std::vector<Node> chosen;
    while (chosen.size() < std::min<std::size_t>(attach, node)) {
      auto older = static_cast<Node>(chosen.size());
      if (node > attach) {
        // A random end of a random link is a node drawn in proportion to its degree.
        const std::uint64_t end = random.below(2 * links.size());
        older = end % 2 == 0 ? links[end / 2].source : links[end / 2].target;
      }
      if (std::exchange(last_chosen_by[older], node) != node) chosen.push_back(older);
    }
    for (const Node older : chosen) links.push_back({older, node});
  }
  return connect(nodes, std::move(links), directed);
}

}  // namespace syncscape
