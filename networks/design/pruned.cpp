// The paper's Supporting Video: always remove the link that leaves σ least.
//
// No network lies below σ_min, so any link that leaves σ_min is such a link. Many tie, and a random choice
// often leads to a network where none does. Then the pruning starts again with more of its choices orderly:
// taken from the node with the fewest outputs. With all of them so it passes through the networks of
// minimal_spread_network, and cannot fail.
#include <algorithm>

#include "networks/design/least_spread_networks.hpp"
#include "networks/design/whole_matrix.hpp"
#include "networks/generators/generators.hpp"
#include "support/random.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

std::optional<std::vector<Link>> try_pruning(std::size_t nodes, double random_share, RandomStream random) {
  const Network complete = complete_network(nodes);
  WholeMatrix matrix = to_whole_matrix(complete);
  std::vector<Link> left = list_links(complete);
  std::vector<std::size_t> outputs(nodes, nodes - 1);
  std::vector<Link> removed;
  while (left.size() > nodes - 1) {
    shuffle(left, random);
    if (random.uniform() >= random_share)
      std::ranges::stable_sort(left, {}, [&](const Link& link) { return outputs[link.source]; });
    auto link = left.begin();
    for (; link != left.end(); ++link) {
      throw_if_stopped();
      matrix.add(link->target, link->source, -1);
      if (has_least_spread(matrix)) break;
      matrix.add(link->target, link->source, 1);
    }
    if (link == left.end()) return std::nullopt;
    --outputs[link->source];
    removed.push_back(*link);
    left.erase(link);
  }
  return removed;
}

}  // namespace

std::vector<Link> pruning_order(std::size_t nodes, std::uint64_t seed) {
  double random_share = 1;
  for (std::uint64_t attempt = 0;; ++attempt) {
    if (auto order = try_pruning(nodes, random_share, RandomStream(seed, Purpose::network, attempt)))
      return std::move(*order);
    // Small networks are cheap to try again, and often succeed with no order at all.
    if (attempt * nodes >= 100) random_share /= 2;
  }
}

Network pruned_network(std::size_t nodes, std::span<const Link> removed) {
  WholeMatrix matrix = to_whole_matrix(complete_network(nodes));
  for (const Link& link : removed) matrix.add(link.target, link.source, -1);
  return to_network(matrix);
}

}  // namespace syncscape
