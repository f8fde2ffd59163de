// What a statement defines, as told by what stands before its "=".
#pragma once

#include "models/term.hpp"
#include "models/tokens.hpp"

namespace syncscape {

enum class Defined : std::uint8_t { helper, function, flow_variable, map_variable };

struct LeftSide {
  Defined kind;
  std::string_view name;
  std::size_t length;  ///< in tokens, with the "="
  /// Of a function. A map has one: its name for the step, such as n.
  std::vector<std::string_view> arguments;
  std::size_t order = 1;  ///< of a flow's highest derivative
  bool is_solved = true;  ///< that derivative stands alone
};

LeftSide read_left_side(const Statement& statement);

/// The value of the symbol at which the two sides are equal. None unless they are linear in it.
std::optional<Term> solve_linear(Term left, Term right, Expression symbol);

}  // namespace syncscape
