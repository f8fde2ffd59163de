// Writes a link G(x_i, x_j) as Σ_k u_k(x_i) w_k(x_j) where it can, as sin(θ_j − θ_i) can be. Then each node
// computes its w_k once, and the links cost no more than those of a signal.
#pragma once

#include <optional>

#include "models/model.hpp"

namespace syncscape {

/// Both are in the model's own symbols.
struct LinkTerm {
  Expression receiver;
  Expression sender;
};

/// Leaves out the terms that do not depend on the sender. Nothing if the link does not separate, or if it
/// matters which way round a circle the sender lies.
std::optional<std::vector<LinkTerm>> separate_link(Model& model, Expression link);

}  // namespace syncscape
