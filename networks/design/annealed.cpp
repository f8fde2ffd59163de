// Weights ±1 are annealed as B = (A + 1) / 2, whose weights are 0 and 1 and whose eigenvalues are (λ_i + n)
// / 2.
#include "networks/design/annealing.hpp"
#include "networks/generators/generators.hpp"

namespace syncscape {

AnnealingEffort default_effort(std::size_t nodes) { return {150 * nodes * nodes, 20}; }

std::optional<SearchResult> annealed_network(std::size_t nodes, std::int64_t total_weight, WeightSet weights,
                                             AnnealingEffort effort, std::uint64_t seed) {
  const std::vector<Link> pairs = list_links(complete_network(nodes));
  const auto raised = (total_weight - weights.lowest * std::ssize(pairs)) / weights.step;
  const bool is_halved = weights == plus_minus_weights;
  AnnealingTask task{WholeMatrix(nodes), pairs, static_cast<std::size_t>(raised),
                     is_halved ? static_cast<double>(nodes) / 2 : 0};
  if (weights == signed_weights) {
    for (const Link& pair : pairs) task.lowest.add(pair.target, pair.source, -1);
    task.places.insert(task.places.end(), pairs.begin(), pairs.end());
  }
  Annealed found = anneal(task, effort, seed);
  if (!found.best) return std::nullopt;
  WholeMatrix& best = *found.best;
  const bool is_least = has_least_spread(best);
  if (is_halved) {
    for (const Link& pair : pairs) best.add(pair.target, pair.source, best.at(pair.target, pair.source) - 1);
  }
  return SearchResult{to_network(best), found.examined, is_least};
}

}  // namespace syncscape
