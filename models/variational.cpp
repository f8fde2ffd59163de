#include "models/variational.hpp"

#include <algorithm>

#include "models/summed_inputs.hpp"
#include "models/traits.hpp"

namespace syncscape {
namespace {

using Expressions = std::vector<Expression>;

/// sums += slopes × amount.
void add_scaled(ExpressionGraph& graph, Expressions& sums, std::span<const Slope> slopes, Expression amount) {
  for (const auto [row, slope] : slopes)
    sums[row] = graph.make(Operation::add, sums[row], graph.make(Operation::multiply, slope, amount));
}

/// Their symbols go between those of the variables and those of the parameters.
void add_variables(Model& model, const Expressions& symbols, const Expressions& sender_symbols) {
  const auto place = static_cast<std::ptrdiff_t>(model.dimension());
  model.variables.resize(model.dimension() + symbols.size());
  model.symbols.insert(model.symbols.begin() + place, symbols.begin(), symbols.end());
  if (!sender_symbols.empty())
    model.sender_symbols.insert(model.sender_symbols.begin() + place, sender_symbols.begin(),
                                sender_symbols.end());
}

}  // namespace

Jacobians::Jacobians(Model& model)
    : model_(model),
      rates_(model.graph, model.rates),
      couplings_(model.graph, values_of(model.couplings())),
      in_synchrony_(synchrony_substitution(model)) {
  rates_.require_affordable(std::span(model.symbols).first(model.dimension()));
  couplings_.require_affordable(
      std::span(model.links.empty() ? model.symbols : model.sender_symbols).first(model.dimension()));
}

std::vector<Slope> Jacobians::of_couplings(std::size_t symbol) {
  if (model_.links.empty()) return couplings_.by(model_.symbols[symbol]);
  std::vector<Slope> slopes = couplings_.by(model_.sender_symbols[symbol]);
  for (Slope& slope : slopes) slope.value = in_synchrony_(slope.value);
  std::erase_if(slopes, [&](const Slope& slope) { return model_.graph.equals(slope.value, 0); });
  return slopes;
}

Model with_tangents(Model model, std::size_t count) {
  ExpressionGraph& graph = model.graph;
  const std::size_t dimension = model.dimension();
  const std::vector<Signal> couplings = model.couplings();
  const bool has_links = !model.links.empty();
  Differentiator rates(graph, model.rates);
  Differentiator sent(graph, values_of(couplings));
  rates.require_affordable(std::span(model.symbols).first(dimension), count);
  sent.require_affordable(std::span(model.symbols).first(dimension), count);
  if (has_links) sent.require_affordable(std::span(model.sender_symbols).first(dimension), count);
  const std::optional<SummedInputs> inputs = model.inputs;
  Expressions own;
  Expressions of_sender;
  for (std::size_t tangent = 1; tangent <= count; ++tangent) {
    Expressions rate_changes(dimension, graph.constant(0));
    Expressions sent_changes(couplings.size(), graph.constant(0));
    for (std::size_t variable = 0; variable < dimension; ++variable) {
      own.push_back(graph.new_symbol());
      if (has_links) of_sender.push_back(graph.new_symbol());
      add_scaled(graph, rate_changes, rates.by(model.symbols[variable]), own.back());
      add_scaled(graph, sent_changes, sent.by(model.symbols[variable]), own.back());
      if (has_links)
        add_scaled(graph, sent_changes, sent.by(model.sender_symbols[variable]), of_sender.back());
    }
    model.rates.insert(model.rates.end(), rate_changes.begin(), rate_changes.end());
    if (inputs && model.inputs) {
      const std::array moves{
          Displacement{std::span(model.symbols).first(dimension), std::span(own).last(dimension)},
          Displacement{std::span(model.sender_symbols).first(dimension),
                       std::span(of_sender).last(dimension)}};
      add_tangent_inputs(graph, *inputs, moves, *model.inputs);
    }
    for (std::size_t row = 0; row < couplings.size(); ++row) {
      (has_links ? model.links : model.signals)
          .push_back({tangent * dimension + couplings[row].variable, sent_changes[row]});
    }
  }
  add_variables(model, own, of_sender);
  return model;
}

Model with_response(Model model, std::span<const std::size_t> varied) {
  ExpressionGraph& graph = model.graph;
  const std::size_t dimension = model.dimension();
  std::vector<Signal> couplings = model.couplings();
  Jacobians jacobians(model);
  Expressions rates(dimension, graph.constant(0));
  Expressions signals(couplings.size(), graph.constant(0));
  const auto respond_to = [&](std::size_t symbol) {
    const Expression amount = graph.new_symbol();
    add_scaled(graph, rates, jacobians.of_rates(symbol), amount);
    add_scaled(graph, signals, jacobians.of_couplings(symbol), amount);
    return amount;
  };
  Expressions deviations(dimension);
  for (std::size_t variable = 0; variable < dimension; ++variable)
    deviations[variable] = respond_to(variable);
  Expressions mismatches(varied.size());
  for (std::size_t k = 0; k < varied.size(); ++k) mismatches[k] = respond_to(dimension + varied[k]);

  add_variables(model, deviations, {});
  model.parameters.resize(model.parameters.size() + varied.size());
  model.symbols.insert(model.symbols.end() - 1, mismatches.begin(), mismatches.end());
  model.rates.insert(model.rates.end(), rates.begin(), rates.end());
  for (std::size_t row = 0; row < couplings.size(); ++row)
    couplings[row] = {dimension + couplings[row].variable, signals[row]};
  model.signals = couplings;
  model.links.clear();
  model.inputs.reset();
  model.sender_symbols.clear();
  return model;
}

Model with_own_pull(Model model, double pull) {
  if (model.inputs) {
    hold_at_synchrony(model, pull);
    return model;
  }
  Substitution in_synchrony = synchrony_substitution(model);
  for (const Signal& link : model.links) {
    const Expression own = in_synchrony(link.value);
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
  Jacobians jacobians(model);
  Expressions slopes;
  for (const std::size_t symbol : changing) {
    std::ranges::transform(jacobians.of_rates(symbol), std::back_inserter(slopes), &Slope::value);
    std::ranges::transform(jacobians.of_couplings(symbol), std::back_inserter(slopes), &Slope::value);
  }
  const std::vector<bool> needed = model.graph.needed_for(slopes);
  return !may_jump(model) &&
         std::ranges::none_of(changing, [&](std::size_t symbol) { return needed[model.symbols[symbol]]; });
}

}  // namespace syncscape
