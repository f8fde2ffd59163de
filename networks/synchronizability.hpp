// What a Laplacian spectrum says about a network, whatever its units (Nishikawa and Motter, PNAS 107, 10342).
#pragma once

#include <optional>

#include "networks/network.hpp"
#include "networks/spectrum.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

struct Synchronizability {
  /// σ² = Σ_{i≥2} |λ_i − λ̄|² / (d² (n − 1)). NaN if d = 0, or if a directed spectrum is partial.
  double spread;
  /// The least σ at this n and m for whole weights, or for weights ±1 if every A_ij is one of those. NaN
  /// unless the weights are whole and m > 0.
  double min_spread;
  /// max Re λ_i / min Re λ_i. NaN unless the network can synchronize and rounding leaves min Re λ_i > 0.
  double eigenratio;
  /// K / K_2 = m / λ_2. NaN unless every λ_i is real and positive, for else it depends on the unit.
  double relative_cost;
  /// The same for the networks of least spread with this n and m. NaN unless the weights are whole.
  double landscape_cost;
  /// Every Re λ_i > 0. Without negative links it does not depend on rounding.
  bool can_synchronize;
  /// All λ_i are equal and positive. Unknown where rounding could hide that they are.
  std::optional<bool> optimal;

  SYNCSCAPE_NAMED_FIELDS(spread, min_spread, eigenratio, relative_cost, landscape_cost, can_synchronize,
                         optimal)
};

/// What the links settle without any eigenvalue. Two groups that receive no input give a second eigenvalue 0.
/// With one such group and no negative link there is a spanning tree, and every Re λ_i > 0.
std::optional<bool> can_synchronize_by_links(const Network& network);

Synchronizability assess(const Network& network, const Spectrum& spectrum);

}  // namespace syncscape
