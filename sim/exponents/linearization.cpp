#include "sim/exponents/linearization.hpp"

#include <algorithm>
#include <optional>

#include "models/derivative.hpp"
#include "models/variational.hpp"

namespace syncscape {

Linearization::Linearization(const Model& model) : model_(model) {
  ExpressionGraph& graph = model_.graph;
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    rate_slopes_.push_back(differentiate(graph, model.rates, model.symbols[variable]));
    signal_slopes_.push_back(coupling_slopes(model_, variable));
    for (const auto* column : {&rate_slopes_.back(), &signal_slopes_.back()}) {
      std::ranges::copy_if(*column, std::back_inserter(entries_),
                           [&](Expression entry) { return graph[entry].operation != Operation::constant; });
    }
  }
  std::ranges::sort(entries_);
  entries_.erase(std::unique(entries_.begin(), entries_.end()), entries_.end());
  for (const Expression entry : entries_) {
    const std::vector<bool> needed = graph.needed_for({&entry, 1});
    varies_.push_back(needed[model.symbols.back()] ||
                      std::ranges::any_of(std::span(model.symbols).first(model.dimension()),
                                          [&](Expression variable) { return needed[variable]; }));
  }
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
    for (std::size_t column = 0; column < dimension; ++column) {
      const Expression slope = matrix[column][row];
      if (model_.graph.equals(slope, 0)) continue;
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
