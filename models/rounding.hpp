// How much rounding can change a model's rates. No tolerance can ask for less than that.
#pragma once

#include "models/model.hpp"
#include "models/program.hpp"

namespace syncscape {

/// What counts as inexact to begin with.
enum class Rounded : std::uint8_t { state, state_and_time };

/// A running error bound (Higham, Accuracy and Stability of Numerical Algorithms, section 3.3) for each of
/// `results`, in units of the machine's precision. `of_variables` has those of the variables. If they are the
/// variables' own sizes, a bound is about the size of the terms that its result is made of.
std::vector<Expression> rounding_bounds(Model& model, std::span<const Expression> results,
                                        std::span<const Expression> of_variables, Rounded rounded);

/// From the model's symbols and the variables' bounds to those of F, and then of each coupling between equal
/// nodes.
Program compile_rounding(Model model, Rounded rounded);

}  // namespace syncscape
