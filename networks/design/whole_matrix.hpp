// A small network with whole weights, as the dense matrix on which the searches work.
#pragma once

#include <cstdint>
#include <vector>

#include "networks/network.hpp"

namespace syncscape {

struct WholeMatrix {
  explicit WholeMatrix(std::size_t size) : nodes(size), entries(size * size), inputs(size) {}

  std::int64_t at(std::size_t target, std::size_t source) const { return entries[target * nodes + source]; }

  /// Keeps the sums below up to date.
  void add(std::size_t target, std::size_t source, std::int64_t change) {
    square_trace += change * (2 * inputs[target] + change + 2 * at(source, target));
    entries[target * nodes + source] += change;
    inputs[target] += change;
    total += change;
  }

  std::size_t nodes;
  std::vector<std::int64_t> entries;
  std::vector<std::int64_t> inputs;  ///< L_ii
  std::int64_t total = 0;            ///< m = tr L
  std::int64_t square_trace = 0;     ///< tr L² = Σ L_ii² + Σ A_ij A_ji
};

/// The weights must be whole.
WholeMatrix to_whole_matrix(const Network& network);
Network to_network(const WholeMatrix& matrix);

/// Σ (λ_i − λ̄)², which is at most Σ |λ_i − λ̄|² and costs nothing.
double scatter_bound(const WholeMatrix& matrix);

/// Whether each λ_i is k or k + 1, where k = ⌊m / (n − 1)⌋, so that σ = σ_min. Needs m ≥ 0.
/// The test is in integers modulo a prime, and errs with a chance of about 2⁻⁶⁰.
bool has_least_spread(const WholeMatrix& matrix);

}  // namespace syncscape
