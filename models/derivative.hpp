// Symbolic differentiation. A kink gets the slope of one side, and a jump contributes nothing.
#pragma once

#include <span>
#include <vector>

#include "models/dependents.hpp"
#include "models/expression.hpp"

namespace syncscape {

/// An entry of a column of a Jacobian that is not the constant 0.
struct Slope {
  std::size_t row;
  Expression value;
};

/// The derivatives of some functions by one symbol after another. Each costs only as much as the part of the
/// functions that depends on the symbol, so a sparse Jacobian takes linear time.
class Differentiator {
 public:
  Differentiator(ExpressionGraph& graph, std::span<const Expression> functions);

  /// In the order of the functions.
  std::vector<Slope> by(Expression symbol);

  /// Throws an InputError if the derivatives by all these symbols, `copies` times over, would not fit in
  /// memory. That takes a dense Jacobian of thousands of variables.
  void require_affordable(std::span<const Expression> symbols, std::size_t copies = 1);

 private:
  struct Found {
    Expression slope;
    bool is_steep = false;
    bool is_wild = false;
    bool is_raised = false;
  };

  std::vector<Expression> affected_by(Expression symbol);

  ExpressionGraph* graph_;
  Dependents dependents_;
  Expression zero_;
  std::vector<std::pair<Expression, std::size_t>> rows_;  ///< each function with its place, sorted
  /// A slope passes unchanged through the terms of a long sum that do not depend on the symbol. So the
  /// partial sums that nothing else uses share the slot of their total, and those terms are never visited.
  std::vector<Expression> slots_;
  std::vector<Found> slopes_;  ///< by slot; all zero between calls
  std::vector<bool> grows_;
};

/// ∂ function / ∂ symbol for each function; the constant 0 where it does not depend on the symbol.
std::vector<Expression> differentiate(ExpressionGraph& graph, std::span<const Expression> functions,
                                      Expression symbol);

}  // namespace syncscape
