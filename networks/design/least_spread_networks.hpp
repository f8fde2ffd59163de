// Networks of n nodes and total weight m whose spread is least. The callers check the ranges given here.
#pragma once

#include <optional>

#include "networks/design/landscape.hpp"
#include "networks/network.hpp"

namespace syncscape {

/// With m = k (n − 1) + r ≤ n (n − 1): k nodes send to all others, and one more to r others. Then r
/// eigenvalues are k + 1 and the rest k.
Network minimal_spread_network(std::size_t nodes, std::size_t links);

/// SI 3: from k ≤ n nodes all to all, each new node takes input from k earlier ones at random. Every λ_i is
/// k.
Network grown_optimal_network(std::size_t nodes, std::size_t inputs, std::uint64_t seed);

inline constexpr std::size_t most_pruned_nodes = 40;

/// The links of the complete network in an order of removal that leaves σ = σ_min at every step, down to a
/// tree.
std::vector<Link> pruning_order(std::size_t nodes, std::uint64_t seed);
/// What is left of the complete network without these links.
Network pruned_network(std::size_t nodes, std::span<const Link> removed);

struct SearchResult {
  Network network;
  std::size_t examined;   ///< networks whose eigenvalues were computed
  bool has_least_spread;  ///< its exact spectrum has σ = σ_min
};

inline constexpr std::size_t most_annealed_nodes = 24;
inline constexpr std::size_t most_annealing_moves = 100'000'000;

struct AnnealingEffort {
  std::size_t moves;  ///< after each start
  std::size_t starts;
};

/// Enough to reach σ_min up to about 14 nodes.
AnnealingEffort default_effort(std::size_t nodes);

/// The least σ that annealing finds from random starts. Nothing if it meets no network that can synchronize.
/// m is attainable, and at least least_synchronizing_weight.
std::optional<SearchResult> annealed_network(std::size_t nodes, std::int64_t total_weight, WeightSet weights,
                                             AnnealingEffort effort, std::uint64_t seed);

inline std::size_t most_exhaustive_nodes(WeightSet weights) { return weights == signed_weights ? 5 : 6; }

/// The least σ of all networks with this attainable m, from exact spectra. The search makes no use of σ_min.
SearchResult exhaustive_network(std::size_t nodes, std::int64_t total_weight, WeightSet weights);

}  // namespace syncscape
