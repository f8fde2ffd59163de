// What a Laplacian spectrum says about a network, whatever its units (Nishikawa and Motter, PNAS 107, 10342).
#pragma once

#include <optional>

#include "networks/network.hpp"
#include "networks/spectrum.hpp"

namespace syncscape {

struct Synchronizability {
  /// σ² = Σ_{i≥2} |λ_i − λ̄|² / (d² (n − 1)). NaN if d = 0, or if a directed spectrum is partial.
  double spread;
  /// The least σ of any network with whole weights and this n and m. NaN unless the weights are whole, m > 0.
  double min_spread;
  /// max Re λ_i / min Re λ_i. NaN unless the network can synchronize.
  double eigenratio;
  /// Every Re λ_i > 0.
  bool can_synchronize;
  /// All λ_i are equal and positive. Unknown where rounding could hide that they are.
  std::optional<bool> optimal;
};

Synchronizability assess(const Network& network, const Spectrum& spectrum);

/// σ_min = √((m − q_k)(q_{k+1} − m)) / ((n − 1) d), where q_k = k (n − 1) ≤ m ≤ q_{k+1}.
double least_spread(std::size_t nodes, double total_weight);

}  // namespace syncscape
