// Simulated annealing of σ at a fixed total weight.
#pragma once

#include <optional>

#include "networks/design/least_spread_networks.hpp"
#include "networks/design/whole_matrix.hpp"

namespace syncscape {

struct AnnealingTask {
  /// Every entry at its lowest value.
  WholeMatrix lowest;
  /// The entries that may rise by one unit, each as often as it may.
  std::vector<Link> places;
  /// How many of them do.
  std::size_t raised;
  /// A network counts only if every Re λ_i is above this, and the walk never leaves those that do.
  double least_real;
};

struct Annealed {
  std::optional<WholeMatrix> best;
  std::size_t examined = 0;
};

/// Stops at a network that has σ_min exactly.
Annealed anneal(const AnnealingTask& task, AnnealingEffort effort, std::uint64_t seed);

}  // namespace syncscape
