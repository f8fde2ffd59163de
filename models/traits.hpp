// What can be told about a model's equations without running them.
#pragma once

#include "models/model.hpp"

namespace syncscape {

/// For each variable, whether it enters F or the coupling other than as the difference between two nodes.
std::vector<bool> depends_on_positions(const Model& model);

// These judge by the values at random states.

/// Whether F or the coupling may jump as the state changes, rather than only bend or switch with time.
/// Linearizing a flow misses the effect of a jump.
bool may_jump(const Model& model, std::span<const double> parameters = {});

/// Whether every G(x, x) is 0. Parameters that are missing or NaN are random too.
bool links_vanish(const Model& model, std::span<const double> parameters = {});

/// Whether a link has two slopes at x_j = x_i, as max(0, x_j − x_i) has. Then synchrony has no linearization.
bool link_has_kink(const Model& model, std::span<const double> parameters);

/// Whether F, H or a link jumps where a variable is brought back into the range of its circle.
bool jumps_at_cut(const Model& model, std::span<const double> parameters);

}  // namespace syncscape
