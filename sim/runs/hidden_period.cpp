// An expression is written as c s + p(s), with a number c and a periodic p, in one pass over the graph.
#include "sim/runs/hidden_period.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/statistics.hpp"

namespace syncscape {
namespace {

class PeriodicParts {
 public:
  PeriodicParts(const Model& model, std::span<const double> parameters)
      : graph_(model.graph), numbers_(graph_.size(), not_a_number) {
    for (std::size_t k = 0; k < parameters.size(); ++k) {
      const std::size_t symbol = model.dimension() + k;
      numbers_[model.symbols[symbol]] = parameters[k];
      if (symbol < model.sender_symbols.size()) numbers_[model.sender_symbols[symbol]] = parameters[k];
    }
    graph_.evaluate(numbers_);
  }

  /// The c of each result, or NaN where it has no such form. Notes the periods that it meets.
  std::vector<double> slopes(std::span<const Expression> results, Expression symbol) {
    const std::vector<bool> needed = graph_.needed_for(results);
    slopes_.assign(graph_.size(), 0);
    slopes_[symbol] = 1;
    for (Expression id = 0; id < needed.size(); ++id) {
      const auto has_slope = [&](Expression part) { return slopes_[part] != 0; };
      if (needed[id] && std::ranges::any_of(graph_[id].used_arguments(), has_slope))
        slopes_[id] = slope_of(graph_[id]);
    }
    std::vector<double> found(results.size());
    std::ranges::transform(results, found.begin(), [&](Expression result) { return slopes_[result]; });
    return found;
  }

  const std::vector<double>& periods() const { return periods_; }

 private:
  double slope_of(const ExpressionNode& node) {
    using enum Operation;
    const auto [left, right, third] = node.arguments;
    const double first = slopes_[left];
    const double second = slopes_[right];
    const auto sum = [](double a, double b) { return std::abs(a + b) <= 1e-12 * std::abs(a) ? 0 : a + b; };
    switch (node.operation) {
      case copy: return first;
      case negate: return -first;
      case add: return sum(first, second);
      case subtract: return sum(first, -second);
      case multiply: return first == 0 ? numbers_[left] * second : first * numbers_[right];
      case divide: return first / numbers_[right];
      case sin:
      case cos:
      case tan:
      case floor:
        if (!std::isfinite(first)) return not_a_number;
        periods_.push_back((node.operation == floor ? 1 : 2 * std::numbers::pi) / std::abs(first));
        return node.operation == floor ? first : 0;
      default: return not_a_number;
    }
  }

  const ExpressionGraph& graph_;
  std::vector<double> numbers_;  ///< NaN for what depends on the state or on t
  std::vector<double> slopes_;
  std::vector<double> periods_;
};

double common_period(std::span<const double> periods) {
  constexpr int most_multiples = 12;
  for (int multiple = 1; multiple <= most_multiples && !periods.empty(); ++multiple) {
    const double whole = multiple * std::ranges::max(periods);
    const auto divides = [&](double part) { return std::abs(std::remainder(whole, part)) < 1e-9 * part; };
    if (std::ranges::all_of(periods, divides)) return whole;
  }
  return 0;
}

}  // namespace

double hidden_period(const Model& model, std::span<const double> parameters, std::size_t variable,
                     PeriodOf what) {
  PeriodicParts parts(model, parameters);
  std::vector<double> slopes = parts.slopes(model.rates, model.symbols[variable]);
  // A map hands the shift on to the next state.
  if (model.is_map && slopes[variable] == 1) slopes[variable] = 0;
  for (const Signal& coupling : what == PeriodOf::network ? model.couplings() : std::vector<Signal>()) {
    slopes.push_back(parts.slopes({&coupling.value, 1}, model.symbols[variable])[0]);
    if (!model.links.empty())
      slopes.push_back(parts.slopes({&coupling.value, 1}, model.sender_symbols[variable])[0]);
  }
  const bool is_periodic = std::ranges::all_of(slopes, [](double slope) { return slope == 0; });
  return is_periodic ? common_period(parts.periods()) : 0;
}

std::vector<double> drive_periods(const Model& model, std::span<const double> parameters, PeriodOf what) {
  PeriodicParts parts(model, parameters);
  parts.slopes(model.rates, model.symbols.back());
  for (const Signal& coupling : what == PeriodOf::network ? model.couplings() : std::vector<Signal>())
    parts.slopes({&coupling.value, 1}, model.symbols.back());
  return parts.periods();
}

}  // namespace syncscape
