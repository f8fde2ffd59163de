// comparison = sum [("<" | "<=" | ">" | ">=") sum]
// sum        = product {("+" | "-") product}
// product    = signed {("*" | "/") signed}
// signed     = ("+" | "-") signed | atom ["^" signed]
// atom       = number | name | name "(" comparison {"," comparison} ")" | "(" comparison ")"
#pragma once

#include <span>

#include "models/expression.hpp"
#include "models/tokens.hpp"

namespace syncscape {

/// Gives names their meaning.
class Scope {
 public:
  virtual ~Scope() = default;
  /// Fails at the token if the name is unknown.
  virtual Expression look_up(const Token& name) = 0;
  /// A variable may also be written x(t).
  virtual bool is_variable(std::string_view name) const = 0;

  int depth = 0;  ///< of nesting, counted through the helpers that an expression names
};

/// The tokens must be one expression and the end of its statement.
Expression parse_expression(std::span<const Token> tokens, Scope& scope, ExpressionGraph& graph);

}  // namespace syncscape
