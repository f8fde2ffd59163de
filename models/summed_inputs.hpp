// Units with sums over their inputs inside their equations, F(x_i, u) with u = ε̄ Σ_j A_ij G(x_i, x_j).
//
// In synchrony u is u_s(x) = ε̄ k G(x, x), where k is the total input of each node. Near it, such a unit acts
// like an ordinary one with the rates F(x, u_s) and a link whose slope at the sender is ∂F/∂u ∂G/∂x_j. So the
// theory needs nothing else, and only what follows a whole network reads Model::inputs.
#pragma once

#include "models/model.hpp"

namespace syncscape {

/// Sets the model's rates and links from its inputs, for ε̄ k = `pull`. The link is what one input of weight 1
/// changes in F, so it also has any kink or jump that F has in u.
void hold_at_synchrony(Model& model, double pull);

/// Changes of the model's symbols, or of some of them.
struct Displacement {
  std::span<const Expression> symbols;
  std::span<const Expression> changes;
};

/// Adds to `whole` the rates of a tangent of the system `given`, and the inputs that those need.
void add_tangent_inputs(ExpressionGraph& graph, const SummedInputs& given,
                        std::span<const Displacement> moves, SummedInputs& whole);

/// The same for one node's part of the divergence. `variables` are the symbols of those of `given`.
void add_divergence_inputs(ExpressionGraph& graph, const SummedInputs& given,
                           std::span<const Expression> variables, SummedInputs& whole);

}  // namespace syncscape
