#include "models/derivative.hpp"

#include <algorithm>
#include <stdexcept>

namespace syncscape {
namespace {

/// Arithmetic on a graph's nodes, so that the rules below read as formulas.
struct Term {
  ExpressionGraph* graph;
  Expression node;

  bool is_zero() const { return graph->equals(node, 0); }
  Term number(double value) const { return {graph, graph->constant(value)}; }
  Term apply(Operation operation, Expression b = 0, Expression c = 0) const {
    return {graph, graph->make(operation, node, b, c)};
  }
};

// Here a zero means "does not depend on the symbol", so it does annihilate.
Term operator+(Term a, Term b) { return a.apply(Operation::add, b.node); }
Term operator-(Term a, Term b) { return a.apply(Operation::subtract, b.node); }
Term operator-(Term a) { return a.apply(Operation::negate); }
Term operator/(Term a, Term b) { return a.is_zero() ? a : a.apply(Operation::divide, b.node); }
Term operator*(Term a, Term b) {
  return a.is_zero() || b.is_zero() ? a.number(0) : a.apply(Operation::multiply, b.node);
}

Term choose(Term condition, Term if_true, Term if_false) {
  return condition.apply(Operation::select, if_true.node, if_false.node);
}

/// The derivative of f = operation(a, b, c), given those of the arguments.
Term chain_rule(Operation operation, Term f, Term a, Term b, Term da, Term db, Term dc) {
  using enum Operation;
  const Term zero = f.number(0);
  const Term one = f.number(1);
  switch (operation) {
    case negate: return -da;
    case abs: return choose(a.apply(less, zero.node), -da, da);
    case sqrt: return da / (f + f);
    case exp: return da * f;
    case log: return da / a;
    case sin: return da * a.apply(cos);
    case cos: return -(da * a.apply(sin));
    case tan: return da * (one + f * f);
    case asin: return da / (one - a * a).apply(sqrt);
    case acos: return -(da / (one - a * a).apply(sqrt));
    case atan: return da / (one + a * a);
    case sinh: return da * a.apply(cosh);
    case cosh: return da * a.apply(sinh);
    case tanh: return da * (one - f * f);
    case add: return da + db;
    case subtract: return da - db;
    case multiply: return da * b + a * db;
    case divide: return (da - f * db) / b;
    case power: return da * (b * a.apply(power, (b - one).node)) + db * (f * a.apply(log));
    case atan2: return (b * da - a * db) / (a * a + b * b);
    case min: return choose(a.apply(less_equal, b.node), da, db);
    case max: return choose(a.apply(less_equal, b.node), db, da);
    case select: return db.is_zero() && dc.is_zero() ? zero : choose(a, db, dc);
    case floor:
    case less:
    case less_equal: return zero;
    default: throw std::logic_error("this operation exists only in compiled programs");
  }
}

}  // namespace

std::vector<Expression> differentiate(ExpressionGraph& graph, std::span<const Expression> functions,
                                      Expression symbol) {
  const Expression zero = graph.constant(0);
  const std::vector<bool> needed = graph.needed_for(functions);
  std::vector<Expression> slopes(needed.size(), zero);
  slopes[symbol] = graph.constant(1);
  const auto term = [&](Expression node) { return Term{&graph, node}; };
  const auto varies = [&](Expression node) { return !graph.equals(slopes[node], 0); };
  for (Expression f = 0; f < needed.size(); ++f) {
    const ExpressionNode node = graph[f];
    if (!needed[f] || std::ranges::none_of(node.used_arguments(), varies)) continue;
    const auto [a, b, c] = node.arguments;
    slopes[f] = chain_rule(node.operation, term(f), term(a), term(b), term(slopes[a]), term(slopes[b]),
                           term(slopes[c]))
                    .node;
  }
  std::vector<Expression> derivatives;
  for (const Expression function : functions) derivatives.push_back(slopes[function]);
  return derivatives;
}

}  // namespace syncscape
