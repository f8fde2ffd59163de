// The least spread and its cost over all networks of n nodes and total weight m (Fig. 2 of Nishikawa and
// Motter, PNAS 107, 10342).
#pragma once

#include <cstddef>
#include <cstdint>

namespace syncscape {

/// The values that each A_ij may take: lowest, lowest + step, ..., 1.
struct WeightSet {
  std::int64_t lowest;
  std::int64_t step;

  bool operator==(const WeightSet&) const = default;
};

inline constexpr WeightSet zero_one_weights{0, 1};
inline constexpr WeightSet signed_weights{-1, 1};
inline constexpr WeightSet plus_minus_weights{-1, 2};

/// The least m from which on the networks of least spread can synchronize.
std::int64_t least_synchronizing_weight(std::size_t nodes, WeightSet weights);

/// σ_min = √((m − q)(q' − m)) / ((n − 1) d), between neighbouring cusps q ≤ m ≤ q'. These are the multiples
/// k (n − 1), and for weights ±1 only those with n − k even. NaN unless m > 0 is a multiple of the step.
double least_spread(std::size_t nodes, double total_weight, WeightSet weights);

/// The same formula for any m > 0.
double spread_arch(std::size_t nodes, double total_weight, WeightSet weights);

/// K / K_2 = m (n − 1) / q, with the cusp q ≤ m: the coupling cost at the threshold of synchrony of the
/// networks of least spread, in units of that of two nodes. NaN if they cannot synchronize.
double landscape_cost(std::size_t nodes, double total_weight, WeightSet weights);

}  // namespace syncscape
