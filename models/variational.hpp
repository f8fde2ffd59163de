// Models that carry their own linearization beside their state.
#pragma once

#include "models/derivative.hpp"
#include "models/model.hpp"

namespace syncscape {

/// The columns of the Jacobians of F and of the coupling. A symbol is given by its place in `model.symbols`.
class Jacobians {
 public:
  /// Throws an InputError if those of the variables are too large to hold.
  explicit Jacobians(Model& model);

  /// ∂F/∂s.
  std::vector<Slope> of_rates(std::size_t symbol) { return rates_.by(model_.symbols[symbol]); }
  /// How each of couplings() changes with a variable or parameter of the sending node, in synchrony:
  /// ∂H/∂s, or ∂G/∂s_j at x_j = x_i.
  std::vector<Slope> of_couplings(std::size_t symbol);

 private:
  Model& model_;
  Differentiator rates_;
  Differentiator couplings_;
  Substitution in_synchrony_;
};

/// The variables are x and then `count` tangent vectors of the whole coupled system.
Model with_tangents(Model model, std::size_t count);

/// The variables are an uncoupled x and a coupled deviation v from it, and the parameters gain one δμ for
/// each of `varied`: the rate of v is DF v + ∂F/∂μ δμ, and its signal DH v + ∂H/∂μ δμ.
Model with_response(Model model, std::span<const std::size_t> varied);

/// Adds `pull` G(x, x) to F or to its summed inputs, which is what links do to a synchronous state.
Model with_own_pull(Model model, double pull);

/// Whether no slope of F or of the coupling depends on the state or on the `varied` parameters, and no
/// variable is on a circle.
bool is_linear(Model model, std::span<const std::size_t> varied);

}  // namespace syncscape
