#include "models/left_side.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/derivative_notation.hpp"

namespace syncscape {
namespace {

/// For name(...), given what stands in the brackets.
std::optional<LeftSide> read_bracketed(const Token& name, std::span<const Token> inside) {
  const std::size_t length = inside.size() + 4;
  const auto is_name = [](const Token& token) { return token.kind == TokenKind::name; };
  if (inside.size() == 3 && is_name(inside[0]) && inside[1].text == "+" && inside[2].text == "1")
    return {{Defined::map_variable, name.text, length, {inside[0].text}}};
  if (inside.size() == 1 && inside[0].kind == TokenKind::number)
    name.fail("this gives one value, and is no equation", "Give the start as initial.state or initial.box.");
  LeftSide function{Defined::function, name.text, length};
  for (std::size_t k = 0; k < inside.size(); k += 2) {
    if (!is_name(inside[k]) || (k + 1 < inside.size() && inside[k + 1].text != ",")) return {};
    if (std::ranges::count(function.arguments, inside[k].text) > 0)
      inside[k].fail(fmt::format("two arguments are named '{}'", inside[k].text), "Give each its own name.");
    function.arguments.push_back(inside[k].text);
  }
  return inside.size() % 2 == 1 ? std::optional(function) : std::nullopt;
}

/// Otherwise a name that only the second defines would be called unknown.
void refuse_comma_between_equations(std::span<const Token> right) {
  if (std::ranges::count(right, "=", &Token::text) < 2) return;
  for (std::ptrdiff_t depth = 0; const Token& token : right) {
    depth += opens_bracket(token.text) ? 1 : closes_bracket(token.text) ? -1 : 0;
    if (depth == 0 && token.text == ",")
      token.fail("a comma does not end an equation", "Write ; there, or put one equation on each line.");
  }
}

/// slope × symbol + rest.
struct LinearForm {
  Term slope;
  Term rest;
};

std::optional<LinearForm> combine_linear(Operation operation, const LinearForm& a, const LinearForm& b) {
  using enum Operation;
  if (operation == negate) return {{-a.slope, -a.rest}};
  if (operation == add) return {{a.slope + b.slope, a.rest + b.rest}};
  if (operation == subtract) return {{a.slope - b.slope, a.rest - b.rest}};
  if (operation == multiply && a.slope.is_zero()) return {{a.rest * b.slope, a.rest * b.rest}};
  if (operation == multiply && b.slope.is_zero()) return {{a.slope * b.rest, a.rest * b.rest}};
  if (operation == divide && b.slope.is_zero()) return {{a.slope / b.rest, a.rest / b.rest}};
  return {};
}

}  // namespace

LeftSide read_left_side(const Statement& statement) {
  const auto equals = std::ranges::find(statement, "=", &Token::text);
  refuse_comma_between_equations({equals, statement.end()});
  const std::span<const Token> left(statement.begin(), equals);
  if (equals != statement.end() && !left.empty()) {
    const Token& name = left[0];
    const std::size_t length = left.size() + 1;
    if (name.kind == TokenKind::name && left.size() == 1) return {Defined::helper, name.text, length};
    if (name.kind == TokenKind::name && opens_bracket(left[1].text) && closes_bracket(left.back().text)) {
      if (const auto found = read_bracketed(name, left.subspan(2, left.size() - 3))) return *found;
    }
    std::optional<Derivative> highest;
    for (std::size_t k = 0; k < left.size(); ++k) {
      const auto derivative = derivative_at(std::span(statement).subspan(k));
      if (derivative && (!highest || derivative->order > highest->order)) highest = derivative;
    }
    if (highest)
      return {Defined::flow_variable,        highest->variable, length, {}, highest->order,
              highest->length == left.size()};
  }
  const bool compares = equals == statement.end() && std::ranges::count(statement, "==", &Token::text) > 0;
  const bool goes_on = equals == statement.end();
  statement[0].fail(
      "this is not the start of an equation",
      compares ? "Write an equation with a single =."
      : goes_on
          ? "It has no =. To continue an equation, end the line before with the operator, or use brackets."
          : "Write x' = ... for a flow, x(t+1) = ... for a map, name = ... for a helper, or "
            "name(u) = ... for a function.");
}

std::optional<Term> solve_linear(Term left, Term right, Expression symbol) {
  ExpressionGraph& graph = *left.graph;
  const Term zero = left.number(0);
  const Term one = left.number(1);
  const Expression last = std::max(left.node, right.node);
  // Nothing before the symbol depends on it. A part that does, but not linearly, has no form.
  std::map<Expression, std::optional<LinearForm>> dependent{{symbol, LinearForm{one, zero}}};
  const auto form_of = [&](Expression id) {
    const auto known = dependent.find(id);
    return known != dependent.end() ? known->second : LinearForm{zero, {&graph, id}};
  };
  for (Expression id = symbol + 1; id <= last; ++id) {
    const ExpressionNode node = graph[id];
    if (std::ranges::none_of(node.used_arguments(),
                             [&](Expression part) { return dependent.contains(part); }))
      continue;
    const auto a = form_of(node.arguments[0]);
    const auto b = form_of(node.arguments[1]);
    dependent[id] = a && b ? combine_linear(node.operation, *a, *b) : std::nullopt;
  }
  const auto a = form_of(left.node);
  const auto b = form_of(right.node);
  if (!a || !b || a->slope == b->slope) return {};
  const Term slope = a->slope - b->slope;
  return (b->rest - a->rest) / slope;
}

}  // namespace syncscape
