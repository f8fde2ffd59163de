// The Erdős-Rényi network with a fixed number of links.
#include <unordered_set>

#include "networks/generators/generators.hpp"
#include "support/random.hpp"

namespace syncscape {

Network random_network(std::size_t nodes, std::size_t pairs, bool directed, std::uint64_t seed) {
  // Pair k joins node k mod n to the one k / n + 1 places on. The first half of these are the unordered
  // pairs.
  const std::size_t possible = nodes * (nodes - 1) / (directed ? 1 : 2);
  RandomStream random(seed, Purpose::network);
  std::unordered_set<std::uint64_t> chosen;
  chosen.reserve(pairs);
  std::vector<Link> links;
  links.reserve(directed ? pairs : 2 * pairs);
  // Floyd's sampling needs one draw a link, however full the network is.
  for (std::size_t last = possible - pairs; last < possible; ++last) {
    std::uint64_t pair = random.below(last + 1);
    if (!chosen.insert(pair).second) chosen.insert(pair = last);
    links.push_back(
        {static_cast<Node>(pair % nodes), static_cast<Node>((pair % nodes + pair / nodes + 1) % nodes)});
  }
  decltype(chosen)().swap(chosen);  // larger than the network that is made next
  return connect(nodes, std::move(links), directed);
}

}  // namespace syncscape
