// Arithmetic on a graph's nodes, so that the rules which make new expressions read as formulas.
#pragma once

#include "models/expression.hpp"

namespace syncscape {

struct Term {
  ExpressionGraph* graph;
  Expression node;

  bool is_zero() const { return graph->equals(node, 0); }
  bool is_constant() const { return operation() == Operation::constant; }
  Operation operation() const { return (*graph)[node].operation; }
  Term argument(std::size_t place) const { return {graph, (*graph)[node].arguments.at(place)}; }
  Term number(double value) const { return {graph, graph->constant(value)}; }
  Term apply(Operation operation, Expression b = 0, Expression c = 0) const {
    return {graph, graph->make(operation, node, b, c)};
  }
  bool operator==(const Term&) const = default;
};

// Here a zero is exact, as is the slope of what does not depend on a symbol, so it does annihilate.
inline Term operator+(Term a, Term b) { return a.apply(Operation::add, b.node); }
inline Term operator-(Term a, Term b) { return a.apply(Operation::subtract, b.node); }
inline Term operator-(Term a) { return a.apply(Operation::negate); }
inline Term operator/(Term a, Term b) { return a.is_zero() ? a : a.apply(Operation::divide, b.node); }
inline Term operator*(Term a, Term b) {
  return a.is_zero() || b.is_zero() ? a.number(0) : a.apply(Operation::multiply, b.node);
}

inline Term choose(Term condition, Term if_true, Term if_false) {
  return condition.apply(Operation::select, if_true.node, if_false.node);
}

/// A condition that holds where a > 0. It chooses between two forms of one smooth function, and so is made
/// without a comparison, which would count as a switch of the equations.
inline Term where_positive(Term a) { return a.apply(Operation::max, a.number(0).node); }
/// The same where |a| < bound.
inline Term where_within(Term a, double bound) {
  return where_positive(a.number(bound) - a.apply(Operation::abs));
}

}  // namespace syncscape
