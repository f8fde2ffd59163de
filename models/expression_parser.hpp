// either     = both {("||" | "or") both}
// both       = denial {("&&" | "and") denial}
// denial     = "not" denial | comparison
// comparison = remainder {("<" | "<=" | ">" | ">=" | "==" | "!=") remainder}
// remainder  = sum ["mod" product | "(" "mod" either ")"]
// sum        = product {("+" | "-") product}
// product    = signed {("*" | "/") signed}
// signed     = ("+" | "-" | "!") signed | atom ["^" signed]
// atom       = number | derivative | name | name "(" either {"," either} ")" | "(" either ")"
//
// Square brackets serve as round ones do.
#pragma once

#include <span>

#include "models/derivative_notation.hpp"
#include "models/expression.hpp"
#include "models/tokens.hpp"

namespace syncscape {

enum class NameKind : std::uint8_t {
  unknown,
  value,
  variable,  ///< it may also be written x(t)
  function,  ///< of the user's
};

/// Gives names their meaning. Each function fails at the token if there is none.
class Scope {
 public:
  virtual ~Scope() = default;
  virtual Expression look_up(const Token& name) = 0;
  virtual NameKind kind_of(std::string_view name) const = 0;

  // Only equations have the rest.
  virtual Expression call(const Token& function, std::span<const Expression> arguments);
  /// The value of a variable at the time that the tokens between its brackets give.
  virtual Expression at_time(const Token& variable, std::span<const Token> time);
  virtual Expression derivative(const Token& start, const Derivative& derivative);
  virtual std::vector<std::string> own_functions() const { return {}; }

  int depth = 0;  ///< of nesting, counted through the helpers that an expression names
};

/// The tokens must be one expression, and then an "=" if it `is_left_side`, or else the end of the statement.
Expression parse_expression(std::span<const Token> tokens, Scope& scope, ExpressionGraph& graph,
                            bool is_left_side = false);

/// Fails unless a call has that many arguments.
void require_arguments(const Token& function, std::size_t wanted, std::size_t given);

}  // namespace syncscape
