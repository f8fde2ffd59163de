// A node without outputs adds its in-degree to the spectrum and leaves the rest as it was.
#include <numeric>

#include "networks/design/least_spread_networks.hpp"
#include "networks/generators/generators.hpp"
#include "support/random.hpp"

namespace syncscape {

Network grown_optimal_network(std::size_t nodes, std::size_t inputs, std::uint64_t seed) {
  std::vector<Link> links = list_links(complete_network(inputs));
  links.reserve(inputs * (nodes - 1));
  std::vector<Node> earlier(nodes);
  std::iota(earlier.begin(), earlier.end(), 0);
  RandomStream random(seed, Purpose::network);
  for (auto node = static_cast<Node>(inputs); node < nodes; ++node) {
    for (std::size_t drawn = 0; drawn < inputs; ++drawn) {
      std::swap(earlier[drawn], earlier[drawn + random.below(node - drawn)]);
      links.push_back({earlier[drawn], node});
    }
  }
  return make_network(nodes, links);
}

}  // namespace syncscape
