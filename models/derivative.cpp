#include "models/derivative.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "support/errors.hpp"
#include "support/work_scope.hpp"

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

Differentiator::Differentiator(ExpressionGraph& graph, std::span<const Expression> functions)
    : graph_(&graph),
      dependents_(graph, functions),
      zero_(graph.constant(0)),
      slots_(graph.size()),
      slopes_(graph.size(), zero_) {
  rows_.reserve(functions.size());
  for (std::size_t row = 0; row < functions.size(); ++row) rows_.emplace_back(functions[row], row);
  std::ranges::sort(rows_);
  const auto is_sum = [&](Expression node) {
    return graph[node].operation == Operation::add || graph[node].operation == Operation::subtract;
  };
  const auto is_partial_sum = [&](Expression node) {
    return is_sum(node) && dependents_.users(node).size() == 1 &&
           !std::ranges::binary_search(rows_, node, {}, &decltype(rows_)::value_type::first);
  };
  std::iota(slots_.begin(), slots_.end(), 0);
  std::vector<std::size_t> lengths(graph.size());
  std::vector<Expression> continued(slots_);
  for (Expression sum = 0; sum < graph.size(); ++sum) {
    if (!is_sum(sum)) continue;
    for (const Expression part :
         graph[sum].used_arguments().first(graph[sum].operation == Operation::add ? 2 : 1)) {
      if (!is_partial_sum(part) || dependents_.users(part)[0] != sum || lengths[part] < lengths[sum])
        continue;
      lengths[sum] = lengths[part] + 1;
      continued[sum] = part;
    }
  }
  for (std::size_t sum = graph.size(); sum-- > 0;) slots_[continued[sum]] = slots_[sum];
}

std::vector<Expression> Differentiator::affected_by(Expression symbol) {
  return dependents_.walk(symbol, [&](Expression node, const auto& reach) {
    if (node != symbol && slots_[node] != node) return reach(slots_[node]);
    for (const Expression user : dependents_.users(node)) reach(user);
  });
}

std::vector<Slope> Differentiator::by(Expression symbol) {
  throw_if_stopped();
  if (symbol >= slots_.size()) return {};
  std::vector<Expression> affected = affected_by(symbol);
  std::ranges::sort(affected);
  slopes_[symbol] = graph_->constant(1);
  const auto term = [&](Expression node) { return Term{graph_, node}; };
  const auto slope = [&](Expression node) { return term(slopes_[slots_[node]]); };
  for (const Expression f : affected) {
    const ExpressionNode node = (*graph_)[f];
    if (std::ranges::all_of(node.used_arguments(), &Term::is_zero, slope)) continue;
    const auto [a, b, c] = node.arguments;
    slopes_[slots_[f]] =
        chain_rule(node.operation, term(f), term(a), term(b), slope(a), slope(b), slope(c)).node;
  }
  affected.push_back(symbol);
  std::vector<Slope> column;
  for (const Expression f : affected) {
    if (slope(f).is_zero()) continue;
    for (const auto& row : std::ranges::equal_range(rows_, f, {}, &decltype(rows_)::value_type::first))
      column.push_back({row.second, slopes_[f]});
  }
  for (const Expression f : affected) slopes_[f] = zero_;
  std::ranges::sort(column, {}, &Slope::row);
  return column;
}

void Differentiator::require_affordable(std::span<const Expression> symbols, std::size_t copies) {
  constexpr double most_terms = 3e7;
  std::size_t terms = 0;
  for (const Expression symbol : symbols) {
    terms += copies * affected_by(symbol).size();
    if (static_cast<double>(terms) <= most_terms) continue;
    throw InputError(
        {},
        fmt::format("the linearized equations would have more than {:.0g} terms, which is the limit",
                    most_terms),
        "Too many equations depend on too many variables. Write the unit as a network of smaller ones, ask "
        "for "
        "fewer exponents, or run it with measure.exponent = false and measure.prediction = false.");
  }
}

std::vector<Expression> differentiate(ExpressionGraph& graph, std::span<const Expression> functions,
                                      Expression symbol) {
  std::vector<Expression> derivatives(functions.size(), graph.constant(0));
  for (const auto [row, value] : Differentiator(graph, functions).by(symbol)) derivatives[row] = value;
  return derivatives;
}

}  // namespace syncscape
