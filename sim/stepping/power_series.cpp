#include "sim/stepping/power_series.hpp"

#include <algorithm>
#include <numbers>
#include <stdexcept>

namespace syncscape {

PowerSeries::Series PowerSeries::input() {
  nodes_.emplace_back();
  return static_cast<Series>(nodes_.size() - 1);
}

void PowerSeries::extend(Series input, Coefficient next) { nodes_[input].coefficients.push_back(next); }

PowerSeries::Series PowerSeries::fixed(Term value) {
  const Series series = input();
  nodes_[series].is_fixed = true;
  extend(series, value);
  return series;
}

PowerSeries::Series PowerSeries::number(double value) { return fixed(chain_.constant(value)); }

PowerSeries::Series PowerSeries::make(Operation operation, Series a, Series b, Series c) {
  using enum Operation;
  if (operation == copy) return a;
  const std::array arguments{a, b, c};
  const auto [entry, is_new] = known_.try_emplace({operation, arguments}, nodes_.size());
  if (!is_new) return entry->second;
  const bool is_flat = operation == floor || operation == less || operation == less_equal;
  const bool is_fixed =
      is_flat || std::ranges::all_of(std::span(arguments).first(argument_count(operation)),
                                     [&](Series argument) { return nodes_[argument].is_fixed; });
  nodes_.push_back({operation, arguments, is_fixed});
  return entry->second;
}

std::vector<PowerSeries::Series> PowerSeries::call(const Program& program, std::span<const Series> inputs) {
  std::vector<Series> slots(inputs.begin(), inputs.end());
  slots.resize(program.inputs + program.outputs);
  for (const double value : program.constants) slots.push_back(number(value));
  slots.resize(slots.size() + program.temporaries);
  for (const Instruction& instruction : program.instructions) {
    std::array<Series, 3> arguments{};
    std::ranges::transform(instruction.used_arguments(), arguments.begin(),
                           [&](std::uint32_t slot) { return slots[slot]; });
    slots[instruction.result] = make(instruction.operation, arguments[0], arguments[1], arguments[2]);
  }
  const auto outputs = std::span(slots).subspan(program.inputs, program.outputs);
  return {outputs.begin(), outputs.end()};
}

/// A slope that is infinite, as that of a root at 0, counts as 0. The step's error then shows what is
/// missing.
PowerSeries::Series PowerSeries::over(Series numerator, Series denominator) {
  const Series quotient = make(Operation::divide, numerator, denominator);
  if (nodes_[quotient].coefficients.empty())
    extend(quotient, chain_.make(Operation::multiply, first_of(numerator), reciprocal_of(denominator)));
  return quotient;
}

std::vector<PowerSeries::Slope> PowerSeries::slopes_of(Series function) {
  using enum Operation;
  const Series a = nodes_[function].arguments[0];
  const Series b = nodes_[function].arguments[1];
  const auto of_arcsine = [&](double sign) {
    return over(number(sign), make(sqrt, make(subtract_product, a, a, number(1))));
  };
  switch (nodes_[function].operation) {
    case exp: return {{a, function}};
    case log: return {{a, over(number(1), a)}};
    case expm1: return {{a, make(exp, a)}};
    case log1p: return {{a, over(number(1), make(add, number(1), a))}};
    case erf:
      return {{a, make(multiply, number(2 * std::numbers::inv_sqrtpi),
                       make(exp, make(negate, make(multiply, a, a))))}};
    case sqrt: return {{a, over(number(0.5), function)}};
    case sin: return {{a, make(cos, a)}};
    case cos: return {{a, make(negate, make(sin, a))}};
    case tan: return {{a, make(multiply_add, function, function, number(1))}};
    case asin: return {{a, of_arcsine(1)}};
    case acos: return {{a, of_arcsine(-1)}};
    case atan: return {{a, over(number(1), make(multiply_add, a, a, number(1)))}};
    case sinh: return {{a, make(cosh, a)}};
    case cosh: return {{a, make(sinh, a)}};
    case tanh: return {{a, make(subtract_product, function, function, number(1))}};
    case atan2: {
      const Series square = make(multiply_add, a, a, make(multiply, b, b));
      return {{a, over(b, square)}, {b, over(make(negate, a), square)}};
    }
    case power: {
      const Slope by_base{a, over(make(multiply, b, function), a)};
      if (nodes_[b].is_fixed) return {by_base};
      return {by_base, {b, make(multiply, function, make(log, a))}};
    }
    default: throw std::logic_error("an operation has no power series");
  }
}

PowerSeries::Term PowerSeries::first_of(Series series) {
  const Coefficient first = coefficient(series, 0);
  return first ? *first : chain_.constant(0);
}

PowerSeries::Term PowerSeries::reciprocal_of(Series series) {
  std::optional<Term>& known = nodes_[series].reciprocal;
  if (known) return *known;
  const Term value = first_of(series);
  const Term inverse = chain_.make(Operation::divide, chain_.constant(1), value);
  return known.emplace(chain_.make(Operation::select, value, inverse, chain_.constant(0)));
}

PowerSeries::Coefficient PowerSeries::coefficient(Series series, std::size_t order) {
  Node& node = nodes_[series];
  if (node.is_fixed && order > 0) return {};
  while (node.coefficients.size() <= order) {
    if (node.operation == Operation::symbol) throw std::logic_error("a series is read too far");
    if (!node.coefficients.empty()) {
      extend(series, later_coefficient(series, node.coefficients.size()));
      continue;
    }
    std::array<Coefficient, 3> firsts;
    for (int k = 1; k < std::min(argument_count(node.operation), 3); ++k)
      firsts[k] = first_of(node.arguments[k]);
    extend(series, chain_.make(node.operation, first_of(node.arguments[0]), firsts[1], firsts[2]));
  }
  return node.coefficients[order];
}

PowerSeries::Coefficient PowerSeries::later_coefficient(Series series, std::size_t order) {
  using enum Operation;
  const auto [a, b, c] = nodes_[series].arguments;
  const auto of = [&](Series argument) { return coefficient(argument, order); };
  const auto is_less = [&](Series left, Series right) { return first_of(make(less, left, right)); };
  switch (const Operation operation = nodes_[series].operation) {
    case negate: return negated(of(a));
    case add:
    case subtract: {
      const Coefficient left = of(a);
      const Coefficient right = of(b);
      if (left && right) return chain_.make(operation, *left, right);
      return left ? left : operation == add ? right : negated(right);
    }
    case multiply: return convolve(a, b, order, {}, false);
    case multiply_add: return convolve(a, b, order, of(c), false);
    case multiply_subtract: return convolve(a, b, order, negated(of(c)), false);
    case subtract_product: return convolve(a, b, order, of(c), true);
    case divide: return add_product({}, convolve(b, series, order, of(a), true, 1), reciprocal_of(b));
    case abs: return choose(is_less(a, make(negate, a)), negated(of(a)), of(a));
    case min: return choose(is_less(b, a), of(b), of(a));
    case max: return choose(is_less(a, b), of(b), of(a));
    case select: return choose(first_of(a), of(b), of(c));
    default: return by_chain_rule(series, order);
  }
}

PowerSeries::Coefficient PowerSeries::times_order(Series series, std::size_t order) {
  std::vector<Coefficient>& known = nodes_[series].times_order;
  for (std::size_t k = known.size(); k <= order; ++k) {
    const Coefficient plain = k == 0 ? std::nullopt : coefficient(series, k);
    known.push_back(k == 1 ? plain : add_product({}, plain, chain_.constant(static_cast<double>(k))));
  }
  return known[order];
}

/// From u' = g a' follows k u_k = Σ_j j a_j g_(k − j).
PowerSeries::Coefficient PowerSeries::by_chain_rule(Series function, std::size_t order) {
  std::optional<std::vector<Slope>>& slopes = nodes_[function].slopes;
  if (!slopes) slopes = slopes_of(function);
  Coefficient sum;
  for (const auto [argument, slope] : *slopes) {
    for (std::size_t j = 1; j <= order; ++j) {
      const Coefficient change = times_order(argument, j);
      if (change) sum = add_product(sum, change, coefficient(slope, order - j));
    }
  }
  return order == 1 ? sum : add_product({}, sum, chain_.constant(1 / static_cast<double>(order)));
}

PowerSeries::Coefficient PowerSeries::convolve(Series a, Series b, std::size_t order, Coefficient start,
                                               bool subtracts, std::size_t first) {
  // The newest coefficients come last, so that the rest of the sum need not wait for them.
  Coefficient older;
  for (std::size_t j = 1; j < order && !nodes_[a].is_fixed && !nodes_[b].is_fixed; ++j) {
    const Coefficient factor = coefficient(a, j);
    older = add_product(older, factor, coefficient(b, order - j), subtracts);
  }
  Coefficient sum = older && start ? chain_.make(Operation::add, *older, start) : older ? older : start;
  for (std::size_t j = first * order; j <= order; j += order) {
    const Coefficient factor = coefficient(a, j);
    if (factor) sum = add_product(sum, factor, coefficient(b, order - j), subtracts);
  }
  return sum;
}

PowerSeries::Coefficient PowerSeries::add_product(Coefficient sum, Coefficient a, Coefficient b,
                                                  bool subtracts) {
  if (!a || !b) return sum;
  if (sum) return chain_.make(subtracts ? Operation::subtract_product : Operation::multiply_add, *a, b, sum);
  const Term product = chain_.make(Operation::multiply, *a, b);
  return subtracts ? negated(product) : product;
}

PowerSeries::Coefficient PowerSeries::negated(Coefficient value) {
  return value ? chain_.make(Operation::negate, *value) : value;
}

PowerSeries::Coefficient PowerSeries::choose(Term condition, Coefficient if_true, Coefficient otherwise) {
  if (!if_true && !otherwise) return {};
  const Term zero = chain_.constant(0);
  return chain_.make(Operation::select, condition, if_true.value_or(zero), otherwise.value_or(zero));
}

}  // namespace syncscape
