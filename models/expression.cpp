#include "models/expression.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace syncscape {

Expression ExpressionGraph::intern(const ExpressionNode& node) {
  const auto [entry, is_new] =
      known_.try_emplace({node.operation, node.arguments, std::bit_cast<std::uint64_t>(node.value)},
                         static_cast<Expression>(nodes_.size()));
  if (is_new) nodes_.push_back(node);
  return entry->second;
}

Expression ExpressionGraph::constant(double value) { return intern({Operation::constant, {}, value}); }

Expression ExpressionGraph::new_symbol() {
  nodes_.push_back({Operation::symbol});
  return static_cast<Expression>(nodes_.size() - 1);
}

bool ExpressionGraph::equals(Expression expression, double value) const {
  return nodes_[expression].operation == Operation::constant && nodes_[expression].value == value;
}

Expression ExpressionGraph::make(Operation operation, Expression a, Expression b, Expression c) {
  const ExpressionNode node{operation, {a, b, c}};
  const auto is_constant = [&](Expression part) { return nodes_[part].operation == Operation::constant; };
  if (std::ranges::all_of(node.used_arguments(), is_constant)) {
    return constant(apply(operation, nodes_[a].value, nodes_[b].value, nodes_[c].value));
  }
  if (const auto simpler = simplify(operation, a, b)) return *simpler;
  const bool commutes = operation == Operation::add || operation == Operation::multiply;
  return commutes && b < a ? intern({operation, {b, a, c}}) : intern(node);
}

std::optional<Expression> ExpressionGraph::simplify(Operation operation, Expression a, Expression b) {
  using enum Operation;
  const auto negated = [&](Expression part) { return nodes_[part].operation == negate; };
  const auto inner = [&](Expression part) { return nodes_[part].arguments[0]; };
  switch (operation) {
    case negate:
      if (negated(a)) return inner(a);
      break;
    case add:
      if (equals(a, 0)) return b;
      if (equals(b, 0)) return a;
      if (negated(b)) return make(subtract, a, inner(b));
      if (negated(a)) return make(subtract, b, inner(a));
      break;
    case subtract:
      if (equals(b, 0)) return a;
      if (equals(a, 0)) return make(negate, b);
      if (negated(b)) return make(add, a, inner(b));
      if (negated(a)) return make(negate, make(add, inner(a), b));
      break;
    case multiply:
      if (equals(a, 1)) return b;
      if (equals(b, 1)) return a;
      if (equals(a, -1)) return make(negate, b);
      if (equals(b, -1)) return make(negate, a);
      if (negated(a)) return make(negate, make(multiply, inner(a), b));
      if (negated(b)) return make(negate, make(multiply, a, inner(b)));
      break;
    case sin:
      if (negated(a)) return make(negate, make(sin, inner(a)));
      break;
    case cos:
      if (negated(a)) return make(cos, inner(a));
      break;
    case divide:
      if (equals(b, 1)) return a;
      break;
    case power:
      if (nodes_[b].operation == Operation::constant) return simplify_power(a, nodes_[b].value);
      break;
    default: break;
  }
  return std::nullopt;
}

std::optional<Expression> ExpressionGraph::simplify_power(Expression base, double exponent) {
  using enum Operation;
  if (exponent == 1) return base;
  if (exponent == 0.5) return make(sqrt, base);
  if (exponent == 0 || exponent != std::floor(exponent) || std::abs(exponent) > 16) return std::nullopt;
  const auto raised = [&](double to) { return make(power, base, this->constant(to)); };
  if (exponent < 0) {
    const Expression denominator = raised(-exponent);
    return make(divide, this->constant(1), denominator);
  }
  const Expression half = raised(std::floor(exponent / 2));
  const Expression square = make(multiply, half, half);
  return std::fmod(exponent, 2) == 0 ? square : make(multiply, square, base);
}

std::vector<bool> ExpressionGraph::depending_on(std::span<const Expression> parts) const {
  std::vector<bool> depends(size());
  for (const Expression part : parts) depends[part] = true;
  for (Expression id = 0; id < size(); ++id) {
    for (const Expression argument : nodes_[id].used_arguments())
      depends[id] = depends[id] || depends[argument];
  }
  return depends;
}

void ExpressionGraph::evaluate(std::span<double> values) const {
  for (Expression id = 0; id < size(); ++id) {
    const ExpressionNode& node = nodes_[id];
    const auto [a, b, c] = node.arguments;
    if (node.operation == Operation::symbol) continue;
    values[id] = node.operation == Operation::constant
                     ? node.value
                     : apply(node.operation, values[a], values[b], values[c]);
  }
}

std::vector<bool> ExpressionGraph::needed_for(std::span<const Expression> results,
                                              std::span<const Expression> known) const {
  std::vector<bool> needed(size());
  std::vector<bool> given(size());
  for (const Expression result : results) needed[result] = true;
  for (const Expression expression : known) given[expression] = true;
  for (std::size_t node = size(); node-- > 0;) {
    if (!needed[node] || given[node]) continue;
    for (const Expression argument : nodes_[node].used_arguments()) needed[argument] = true;
  }
  return needed;
}

}  // namespace syncscape
