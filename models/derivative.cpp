#include "models/derivative.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "models/chain_rule.hpp"
#include "models/overflow.hpp"
#include "support/errors.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
Differentiator::Differentiator(ExpressionGraph& graph, std::span<const Expression> functions)
    : graph_(&graph),
      dependents_(graph, functions),
      zero_(graph.constant(0)),
      slots_(graph.size()),
      slopes_(graph.size(), {zero_}) {
  rows_.reserve(functions.size());
  for (std::size_t row = 0; row < functions.size(); ++row) rows_.emplace_back(functions[row], row);
  std::ranges::sort(rows_);
  grows_.reserve(graph.size());
  for (Expression id = 0; id < graph.size(); ++id) {
    const ExpressionNode& node = graph[id];
    const auto grows = [&](std::size_t k) {
      return k < node.used_arguments().size() && grows_[node.arguments.at(k)];
    };
    const bool is_power_of_number = node.operation == Operation::power && graph[node.arguments[0]].value > 0;
    grows_.push_back(is_power_of_number || grows_exponentially(node.operation, grows(0), grows(1)));
  }
  const auto is_partial_sum = [&](Expression node) {
    return is_sum({&graph, node}) && dependents_.users(node).size() == 1 &&
           !std::ranges::binary_search(rows_, node, {}, &decltype(rows_)::value_type::first);
  };
  std::iota(slots_.begin(), slots_.end(), 0);
  std::vector<std::size_t> lengths(graph.size());
  std::vector<Expression> continued(slots_);
  for (Expression sum = 0; sum < graph.size(); ++sum) {
    if (!is_sum({&graph, sum})) continue;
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
  slopes_[symbol] = {graph_->constant(1)};
  const auto dual = [&](Expression node) {
    const auto [slope, is_steep, is_wild, is_raised] = slopes_[slots_[node]];
    return Dual{{graph_, node}, {graph_, slope}, grows_[node], is_steep, is_wild, is_raised};
  };
  const auto is_flat = [&](Expression node) { return dual(node).slope.is_zero(); };
  for (const Expression f : affected) {
    const ExpressionNode node = (*graph_)[f];
    if (std::ranges::all_of(node.used_arguments(), is_flat)) continue;
    const auto argument = [&](std::size_t k) {
      return k < node.used_arguments().size() ? dual(node.arguments.at(k))
                                              : Dual{{graph_, zero_}, {graph_, zero_}};
    };
    const Term root = argument(0).value;
    const bool squares_root = node.operation == Operation::multiply && root == argument(1).value &&
                              root.operation() == Operation::sqrt;
    const Dual result = squares_root ? dual(root.argument(0).node)
                                     : chain_rule({graph_, f}, argument(0), argument(1), argument(2));
    slopes_[slots_[f]] = {result.slope.node, result.is_steep, result.is_wild, result.is_raised};
  }
  affected.push_back(symbol);
  std::vector<Slope> column;
  for (const Expression f : affected) {
    if (is_flat(f)) continue;
    for (const auto& row : std::ranges::equal_range(rows_, f, {}, &decltype(rows_)::value_type::first))
      column.push_back({row.second, slopes_[f].slope});
  }
  for (const Expression f : affected) slopes_[f] = {zero_};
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
