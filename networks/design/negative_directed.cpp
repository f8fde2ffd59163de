// Negative directional links that cut off the tail of the in-degrees (Fig. 3 of Nishikawa and Motter).
#include <algorithm>
#include <iterator>
#include <queue>

#include "networks/design/negative_links.hpp"
#include "networks/transforms.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

/// For each node, when it is treated.
std::vector<std::size_t> treatment_turns(const Network& network, std::uint64_t seed) {
  const std::size_t nodes = network.nodes();
  const Network outputs = reversed(network);
  RandomStream random(seed, Purpose::network, 0, 1);
  using Waiting = std::tuple<std::size_t, std::uint64_t, Node>;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue;
  std::vector<std::size_t> degrees(nodes);
  for (Node node = 0; node < nodes; ++node) {
    degrees[node] = network.sources_of(node).size();
    queue.emplace(degrees[node], random.bits(), node);
  }
  std::vector<std::size_t> turns(nodes, nodes);
  for (std::size_t turn = 0; turn < nodes;) {
    const Node node = std::get<Node>(queue.top());
    queue.pop();
    if (turns[node] < nodes) continue;
    turns[node] = turn++;
    for (const Node target : outputs.sources_of(node)) {
      if (turns[target] == nodes) queue.emplace(--degrees[target], random.bits(), target);
    }
  }
  return turns;
}

}  // namespace

Turning turn_directed(const Network& network, double least_degree, Senders senders, std::uint64_t seed) {
  const std::vector<std::size_t> turns = treatment_turns(network, seed);
  const auto turn_of = [&](Node node) { return turns[node]; };
  Turning turning;
  std::vector<Node> earlier;
  // A node's in-degree changes only by its own inputs, so the rule can be applied target by target.
  for (Node target = 0; target < network.nodes(); ++target) {
    earlier.clear();
    std::ranges::copy_if(network.sources_of(target), std::back_inserter(earlier),
                         [&](Node source) { return turns[source] < turns[target]; });
    std::ranges::sort(earlier, {}, turn_of);
    const double surplus = static_cast<double>(network.sources_of(target).size()) - least_degree;
    const std::size_t count = std::min(earlier.size(), static_cast<std::size_t>(std::max(surplus, 0.0) / 2));
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t place = senders == Senders::earliest ? k : (2 * k + 1) * earlier.size() / (2 * count);
      turning.order.push_back({earlier[place], target});
    }
  }
  std::ranges::stable_sort(turning.order, {}, [&](const Link& link) { return turns[link.source]; });
  turning.kept = turning.order.size();
  return turning;
}

}  // namespace syncscape
