// Negative links that make a network optimal with eigenvalue k.
//
// The nodes are put in an order in which each follows its inputs. A node of in-degree d then takes d − k
// negative links from earlier nodes. The nodes that cannot, and all before them, form a core that is
// searched.
#include <algorithm>
#include <queue>

#include "networks/components.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/design/optimal_parts.hpp"
#include "networks/spectra/block.hpp"
#include "networks/transforms.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// The nodes on cycles or with fewer than k inputs, and all that reach them. Incomplete if there are too
/// many.
std::vector<Node> least_core(const Network& network, std::size_t eigenvalue) {
  std::vector<Node> core;
  const auto add = [&](Node node) {
    if (core.size() <= largest_core && std::ranges::count(core, node) == 0) core.push_back(node);
  };
  for (const Component& component : strong_components(network).list) {
    for (const Node node : component.nodes) {
      if (component.nodes.size() > 1 || network.sources_of(node).size() < eigenvalue) add(node);
    }
  }
  std::size_t next = 0;
  while (next < core.size()) std::ranges::for_each(network.sources_of(core[next++]), add);
  return core;
}

/// The core, and then always the node with the fewest inputs among those whose inputs are all placed.
std::vector<Node> order_after(const Network& network, std::vector<Node> order) {
  const Network outputs = reversed(network);
  std::vector<std::size_t> unplaced(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) unplaced[node] = network.sources_of(node).size();
  for (const Node node : order) unplaced[node] = 0;
  using Ready = std::pair<std::size_t, Node>;
  std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
  for (std::size_t next = 0; next < network.nodes(); ++next) {
    if (next == order.size()) {
      order.push_back(ready.top().second);
      ready.pop();
    }
    for (const Node target : outputs.sources_of(order[next])) {
      if (unplaced[target] == 0) continue;
      if (--unplaced[target] == 0) ready.emplace(network.sources_of(target).size(), target);
    }
  }
  return order;
}

}  // namespace

std::optional<Network> construct_by_negatives(const Network& network, std::size_t eigenvalue,
                                              std::uint64_t seed) {
  const std::vector<Node> needed = least_core(network, eigenvalue);
  if (needed.size() > largest_core) return std::nullopt;
  const std::vector<Node> order = order_after(network, needed);
  std::size_t size = needed.size();
  for (std::size_t place = size; place < order.size(); ++place) {
    if (place + eigenvalue < 2 * network.sources_of(order[place]).size()) size = place + 1;
  }
  for (; size <= std::min(largest_core, order.size()); ++size) {
    throw_if_stopped();
    std::vector<Node> core(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(size));
    std::ranges::sort(core);
    const std::optional<Network> solved =
        optimal_core(laplacian_block(network, core).inside, Means::negative, eigenvalue, seed);
    if (!solved) continue;
    std::vector<Link> links;
    append_links(*solved, core, links);
    for (const Node target : std::span(order).subspan(size)) {
      for (const Node source : network.sources_of(target)) links.push_back({source, target});
      std::size_t surplus = network.sources_of(target).size() - eigenvalue;
      for (auto source = order.begin(); surplus > 0; ++source) {
        if (link_weight(network, *source, target) != 0) continue;
        links.push_back({*source, target, -1});
        --surplus;
      }
    }
    return make_network(network.nodes(), links);
  }
  return std::nullopt;
}

}  // namespace syncscape
