// Optimal networks with eigenvalue k inside a given one. Two steps keep a network optimal:
// - A node that takes k inputs and sends none can be added (SI 3).
// - So can one that takes k inputs and sends to all, which raises k by 1. This is the complement of the
// first. What they start from, the core, is searched for.
#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "networks/components.hpp"
#include "networks/design/optimal_parts.hpp"
#include "networks/spectra/block.hpp"
#include "networks/transforms.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

using PartSolver = std::function<std::optional<Network>(const Network& part, std::size_t eigenvalue)>;

/// Takes away the nodes that send to all, and leaves the rest to the solver.
std::optional<Network> around_hubs(const Network& network, std::size_t eigenvalue, const PartSolver& solve) {
  std::vector<Node> rest(network.nodes());
  std::iota(rest.begin(), rest.end(), 0);
  std::vector<bool> is_taken(network.nodes());
  std::vector<std::size_t> outputs(network.nodes());
  for (const Node source : network.sources) ++outputs[source];
  std::vector<Link> links;
  // Each hub that goes takes one input from every node, so a node's surplus over k − 1 stays as it is.
  const auto is_hub = [&, first_eigenvalue = eigenvalue](Node node) {
    return outputs[node] + 1 == rest.size() && network.sources_of(node).size() + 1 >= first_eigenvalue;
  };
  while (eigenvalue > 0 && rest.size() > 1) {
    const auto found = std::ranges::find_if(rest, is_hub);
    if (found == rest.end()) break;
    const Node hub = *found;
    rest.erase(found);
    is_taken[hub] = true;
    for (const Node target : rest) links.push_back({hub, target});
    std::size_t wanted = --eigenvalue;
    for (const Node source : network.sources_of(hub)) {
      --outputs[source];
      if (is_taken[source] || wanted == 0) continue;
      links.push_back({source, hub});
      --wanted;
    }
  }
  if (eigenvalue > 0 && rest.size() > 1) {
    const std::optional<Network> part = solve(laplacian_block(network, rest).inside, eigenvalue);
    if (!part) return std::nullopt;
    append_links(*part, rest, links);
  }
  return make_network(network.nodes(), links);
}

/// Tries cores around the best connected nodes, each of which is enlarged until it serves.
class CoreGrowth {
 public:
  CoreGrowth(const Network& network, std::size_t eigenvalue, std::uint64_t seed)
      : network_(network), outputs_(reversed(network)), eigenvalue_(eigenvalue), seed_(seed) {}

  std::optional<Network> find() {
    std::vector<Node> needed;
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (network_.sources_of(node).size() < eigenvalue_) needed.push_back(node);
    }
    std::vector<Node> starts = strong_components(network_).list.front().nodes;
    std::ranges::stable_sort(starts, std::greater(),
                             [&](Node node) { return outputs_.sources_of(node).size(); });
    starts.resize(std::min(starts.size(), 1 + 2'000'000 / (network_.nodes() + network_.links())));
    const std::size_t most = std::min(network_.nodes(), std::max(largest_core, eigenvalue_ + 2));
    for (const Node start : starts) {
      throw_if_stopped();
      std::vector<Node> core = needed;
      for (insert(core, start); core.size() <= most; insert(core, best_neighbour(core))) {
        if (std::optional<Network> grown = grow(core)) return grown;
        if (core.size() == most) break;
      }
    }
    return std::nullopt;
  }

 private:
  static void insert(std::vector<Node>& core, Node node) {
    const auto place = std::ranges::lower_bound(core, node);
    if (place == core.end() || *place != node) core.insert(place, node);
  }

  /// The node outside the core that has the most links with it.
  Node best_neighbour(std::span<const Node> core) const {
    std::vector<std::int64_t> shared(network_.nodes());
    for (const Node node : core) {
      for (const Node other : network_.sources_of(node)) ++shared[other];
      for (const Node other : outputs_.sources_of(node)) ++shared[other];
    }
    for (const Node node : core) shared[node] = -1;
    return static_cast<Node>(std::ranges::max_element(shared) - shared.begin());
  }

  /// The links by which each node outside the core takes k inputs from earlier ones, if all can.
  std::optional<std::vector<Link>> spread_from(const std::vector<Node>& core) const {
    std::vector<std::size_t> missing(network_.nodes(), eigenvalue_);
    for (const Node node : core) missing[node] = 0;
    std::vector<Node> reached = core;
    std::vector<Link> links;
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const Node target : outputs_.sources_of(reached[next])) {
        if (missing[target] == 0) continue;
        links.push_back({reached[next], target});
        if (--missing[target] == 0) reached.push_back(target);
      }
    }
    if (reached.size() < network_.nodes()) return std::nullopt;
    return links;
  }

  std::optional<Network> grow(const std::vector<Node>& core) {
    if (core.size() < eigenvalue_ || !tried_.insert(core).second) return std::nullopt;
    const Network inside = laplacian_block(network_, core).inside;
    if (inside.links() < eigenvalue_ * (core.size() - 1)) return std::nullopt;
    std::optional<std::vector<Link>> links = spread_from(core);
    if (!links) return std::nullopt;
    const std::optional<Network> solved =
        around_hubs(inside, eigenvalue_, [&](const Network& part, std::size_t eigenvalue) {
          return ++searches_ <= 40 ? optimal_core(part, Means::removal, eigenvalue, seed_) : std::nullopt;
        });
    if (!solved) return std::nullopt;
    append_links(*solved, core, *links);
    return make_network(network_.nodes(), *links);
  }

  const Network& network_;
  Network outputs_;
  std::size_t eigenvalue_;
  std::uint64_t seed_;
  std::set<std::vector<Node>> tried_;
  std::size_t searches_ = 0;
};

}  // namespace

std::optional<Network> construct_by_removal(const Network& network, std::size_t eigenvalue,
                                            std::uint64_t seed) {
  return around_hubs(network, eigenvalue, [&](const Network& rest, std::size_t lower) {
    return CoreGrowth(rest, lower, seed).find();
  });
}

}  // namespace syncscape
