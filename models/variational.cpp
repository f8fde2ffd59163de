#include "models/variational.hpp"

#include <algorithm>

#include "models/derivative.hpp"
#include "models/traits.hpp"

namespace syncscape {
namespace {

using Expressions = std::vector<Expression>;

Expressions values_of(std::span<const Signal> signals) {
  Expressions values(signals.size());
  std::ranges::transform(signals, values.begin(), &Signal::value);
  return values;
}

/// sums += slopes × amount.
void add_scaled(ExpressionGraph& graph, Expressions& sums, const Expressions& slopes, Expression amount) {
  sums.resize(slopes.size(), graph.constant(0));
  for (std::size_t row = 0; row < slopes.size(); ++row) {
    if (graph.equals(slopes[row], 0)) continue;
    sums[row] = graph.make(Operation::add, sums[row], graph.make(Operation::multiply, slopes[row], amount));
  }
}

/// Returns its place among the symbols, and moves those of the parameters up.
std::size_t add_variable(Model& model) {
  const auto place = static_cast<std::ptrdiff_t>(model.dimension());
  model.variables.emplace_back();
  model.symbols.insert(model.symbols.begin() + place, model.graph.new_symbol());
  if (!model.links.empty())
    model.sender_symbols.insert(model.sender_symbols.begin() + place, model.graph.new_symbol());
  return place;
}

}  // namespace

std::vector<Expression> coupling_slopes(Model& model, std::size_t symbol) {
  if (model.links.empty()) return differentiate(model.graph, values_of(model.signals), model.symbols[symbol]);
  Expressions slopes = differentiate(model.graph, values_of(model.links), model.sender_symbols[symbol]);
  for (Expression& slope : slopes) slope = in_synchrony(model, slope);
  return slopes;
}

Model with_tangents(Model model, std::size_t count) {
  ExpressionGraph& graph = model.graph;
  const std::size_t dimension = model.dimension();
  const Expressions rates = model.rates;
  const std::vector<Signal> couplings = model.couplings();
  const Expressions sent = values_of(couplings);
  for (std::size_t tangent = 1; tangent <= count; ++tangent) {
    Expressions rate_changes;
    Expressions sent_changes;
    for (std::size_t variable = 0; variable < dimension; ++variable) {
      const std::size_t place = add_variable(model);
      add_scaled(graph, rate_changes, differentiate(graph, rates, model.symbols[variable]),
                 model.symbols[place]);
      add_scaled(graph, sent_changes, differentiate(graph, sent, model.symbols[variable]),
                 model.symbols[place]);
      if (model.links.empty()) continue;
      add_scaled(graph, sent_changes, differentiate(graph, sent, model.sender_symbols[variable]),
                 model.sender_symbols[place]);
    }
    model.rates.insert(model.rates.end(), rate_changes.begin(), rate_changes.end());
    for (std::size_t row = 0; row < couplings.size(); ++row) {
      (model.links.empty() ? model.signals : model.links)
          .push_back({tangent * dimension + couplings[row].variable, sent_changes[row]});
    }
  }
  return model;
}

Model with_response(Model model, std::span<const std::size_t> varied) {
  ExpressionGraph& graph = model.graph;
  const std::size_t dimension = model.dimension();
  Expressions rates;
  Expressions signals;
  const auto respond_to = [&](std::size_t symbol, Expression amount) {
    add_scaled(graph, rates, differentiate(graph, model.rates, model.symbols[symbol]), amount);
    add_scaled(graph, signals, coupling_slopes(model, symbol), amount);
  };
  for (std::size_t variable = 0; variable < dimension; ++variable) {
    const std::size_t place = add_variable(model);
    respond_to(variable, model.symbols[place]);
  }
  for (const std::size_t parameter : varied) {
    model.parameters.emplace_back();
    respond_to(2 * dimension + parameter, *model.symbols.insert(model.symbols.end() - 1, graph.new_symbol()));
  }
  model.rates.insert(model.rates.end(), rates.begin(), rates.end());
  std::vector<Signal> couplings = model.couplings();
  for (std::size_t row = 0; row < couplings.size(); ++row)
    couplings[row] = {dimension + couplings[row].variable, signals[row]};
  model.signals = couplings;
  model.links.clear();
  return model;
}

Model with_own_pull(Model model, double pull) {
  for (const Signal& link : model.links) {
    const Expression own = in_synchrony(model, link.value);
    const Expression term = model.graph.make(Operation::multiply, model.graph.constant(pull), own);
    model.rates[link.variable] = model.graph.make(Operation::add, model.rates[link.variable], term);
  }
  return model;
}

bool is_linear(Model model, std::span<const std::size_t> varied) {
  std::vector<std::size_t> changing;
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    if (model.period(variable) > 0) return false;
    changing.push_back(variable);
  }
  for (const std::size_t parameter : varied) changing.push_back(model.dimension() + parameter);
  Expressions slopes;
  for (const std::size_t symbol : changing) {
    std::ranges::copy(differentiate(model.graph, model.rates, model.symbols[symbol]),
                      std::back_inserter(slopes));
    std::ranges::copy(coupling_slopes(model, symbol), std::back_inserter(slopes));
  }
  const std::vector<bool> needed = model.graph.needed_for(slopes);
  return !may_jump(model) &&
         std::ranges::none_of(changing, [&](std::size_t symbol) { return needed[model.symbols[symbol]]; });
}

}  // namespace syncscape
