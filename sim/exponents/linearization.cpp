#include "sim/exponents/linearization.hpp"

#include <algorithm>
#include <optional>

#include "models/variational.hpp"

namespace syncscape {

Linearization::Linearization(const Model& model)
    : model_(model), rate_slopes_(model.dimension()), signal_slopes_(model.couplings().size()) {
  ExpressionGraph& graph = model_.graph;
  Jacobians jacobians(model_);
  const auto add_column = [&](Matrix& matrix, std::size_t column, const std::vector<Slope>& slopes) {
    for (const auto [row, slope] : slopes) {
      matrix[row].push_back({column, slope});
      if (graph[slope].operation != Operation::constant) entries_.push_back(slope);
    }
  };
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    add_column(rate_slopes_, variable, jacobians.of_rates(variable));
    add_column(signal_slopes_, variable, jacobians.of_couplings(variable));
  }
  std::ranges::sort(entries_);
  entries_.erase(std::unique(entries_.begin(), entries_.end()), entries_.end());
  program_ = compile(graph, model.symbols, entries_);
}

Model Linearization::tangent(TangentForm form) const {
  using enum Operation;
  const std::size_t dimension = model_.dimension();
  const std::size_t parts = form == TangentForm::complex_mode ? 2 : 1;
  Model tangent{.is_map = model_.is_map,
                .variables = std::vector<std::string>(parts * dimension),
                .parameters = std::vector<std::string>(entries_.size() + 2)};
  ExpressionGraph& graph = tangent.graph;
  while (tangent.symbols.size() <= tangent.dimension() + tangent.parameters.size()) {
    tangent.symbols.push_back(graph.new_symbol());
  }
  const auto parameters = std::span(tangent.symbols).subspan(tangent.dimension());
  const auto row_times_tangent = [&](const Matrix& matrix, std::size_t row, std::size_t part) {
    Expression sum = graph.constant(0);
    for (const auto [column, slope] : matrix[row]) {
      const Expression factor =
          model_.graph[slope].operation == Operation::constant
              ? graph.constant(model_.graph[slope].value)
              : parameters[std::ranges::lower_bound(entries_, slope) - entries_.begin()];
      sum = graph.make(add, sum, graph.make(multiply, factor, tangent.symbols[part * dimension + column]));
    }
    return sum;
  };

  for (std::size_t k = 0; k < tangent.dimension(); ++k) {
    tangent.rates.push_back(row_times_tangent(rate_slopes_, k % dimension, k / dimension));
  }
  const auto feed = [&](std::size_t rate, Operation sign, std::size_t part_of_a, Expression signal) {
    const Expression term = graph.make(multiply, parameters[entries_.size() + part_of_a], signal);
    tangent.rates[rate] = graph.make(sign, tangent.rates[rate], term);
  };
  for (std::size_t row = 0; row < model_.couplings().size(); ++row) {
    const std::size_t variable = model_.couplings()[row].variable;
    const Expression real = row_times_tangent(signal_slopes_, row, 0);
    if (form == TangentForm::network) {
      tangent.signals.push_back({variable, real});
      continue;
    }
    feed(variable, subtract, 0, real);
    if (form == TangentForm::real_mode) continue;
    const Expression imaginary = row_times_tangent(signal_slopes_, row, 1);
    feed(variable, add, 1, imaginary);
    feed(dimension + variable, subtract, 0, imaginary);
    feed(dimension + variable, subtract, 1, real);
  }
  return tangent;
}

}  // namespace syncscape
