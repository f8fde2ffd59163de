#include <algorithm>
#include <utility>

#include "networks/design/annealing.hpp"
#include "networks/design/optimal_parts.hpp"
#include "support/statistics.hpp"
#include "support/work_scope.hpp"

namespace syncscape {

bool is_optimal(const WholeMatrix& matrix) {
  // SI 1: with whole weights the common eigenvalue is whole.
  return matrix.total > 0 && matrix.total % static_cast<std::int64_t>(matrix.nodes - 1) == 0 &&
         has_least_spread(matrix);
}

EditSearch::EditSearch(const Network& network, Means means, double unit) : matrix_(to_whole_matrix(network)) {
  for (Node target = 0; target < matrix_.nodes; ++target) {
    for (Node source = 0; source < matrix_.nodes; ++source) {
      const auto weight = static_cast<double>(matrix_.at(target, source));
      if (source != target && (weight != 0) == (means == Means::removal))
        edits_.push_back({source, target, weight != 0 ? -weight : -unit});
    }
  }
}

double EditSearch::choices(std::size_t count) const {
  if (count > edits_.size()) return 0;
  double ways = 1;
  for (std::size_t k = 0; k < std::min(count, edits_.size() - count); ++k)
    ways = ways * static_cast<double>(edits_.size() - k) / static_cast<double>(k + 1);
  return ways;
}

std::optional<Network> EditSearch::try_all(std::size_t count) {
  const WholeMatrix original = matrix_;
  if (!extend(0, count)) return std::nullopt;
  return to_network(std::exchange(matrix_, original));
}

bool EditSearch::extend(std::size_t first, std::size_t count) {
  if (count == 0) return is_optimal(matrix_);
  for (std::size_t k = first; k + count <= edits_.size(); ++k) {
    throw_if_stopped();
    const auto [source, target, weight] = edits_[k];
    matrix_.add(target, source, static_cast<std::int64_t>(weight));
    if (extend(k + 1, count - 1)) return true;
    matrix_.add(target, source, -static_cast<std::int64_t>(weight));
  }
  return false;
}

std::optional<Network> EditSearch::try_annealing(std::size_t count, AnnealingEffort effort,
                                                 std::uint64_t seed) const {
  AnnealingTask task{matrix_, edits_, edits_.size() - count, -infinity};
  for (const Link& edit : edits_) task.lowest.add(edit.target, edit.source, -1);
  const Annealed found = anneal(task, effort, seed);
  if (!found.best || !is_optimal(*found.best)) return std::nullopt;
  return to_network(*found.best);
}

std::optional<Network> optimal_core(const Network& core, Means means, std::size_t eigenvalue,
                                    std::uint64_t seed) {
  if (core.nodes() == 1) return core;
  const std::size_t left = eigenvalue * (core.nodes() - 1);
  if (core.nodes() > largest_core || core.links() < left) return std::nullopt;
  EditSearch search(core, means);
  const std::size_t count = core.links() - left;
  return search.choices(count) <= 1e5 ? search.try_all(count) : search.try_annealing(count, {4000, 1}, seed);
}

void append_links(const Network& part, std::span<const Node> nodes, std::vector<Link>& links) {
  for (const auto [source, target, weight] : list_links(part))
    links.push_back({nodes[source], nodes[target], weight});
}

}  // namespace syncscape
