// Replaces symbols in expressions.
#pragma once

#include <unordered_map>

#include "models/expression.hpp"

namespace syncscape {

/// Remembers its results, so that a part which many expressions share is visited once.
class Substitution {
 public:
  /// Each of the symbols `from` becomes the entry of `to` at the same place.
  Substitution(ExpressionGraph& graph, std::span<const Expression> from, std::span<const Expression> to);

  Expression operator()(Expression expression);

 private:
  ExpressionGraph* graph_;
  std::unordered_map<Expression, Expression> replaced_;
};

}  // namespace syncscape
