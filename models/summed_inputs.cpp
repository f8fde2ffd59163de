#include "models/summed_inputs.hpp"

#include <stdexcept>

#include "models/derivative.hpp"
#include "models/term.hpp"

namespace syncscape {
namespace {

/// changes += Σ_s ∂functions/∂s × the change of s.
void add_differential(ExpressionGraph& graph, Differentiator& functions, const Displacement& move,
                      std::span<Expression> changes) {
  for (std::size_t k = 0; k < move.symbols.size(); ++k) {
    for (const auto [row, slope] : functions.by(move.symbols[k]))
      changes[row] = (Term{&graph, changes[row]} + Term{&graph, slope} * Term{&graph, move.changes[k]}).node;
  }
}

/// The symbol of a new input, or 0 if its link is.
Expression add_input(ExpressionGraph& graph, Expression link, SummedInputs& inputs) {
  if (graph.equals(link, 0)) return link;
  inputs.links.push_back(link);
  return inputs.symbols.emplace_back(graph.new_symbol());
}

}  // namespace

void hold_at_synchrony(Model& model, double pull) {
  if (!model.inputs) throw std::logic_error("this model has no summed inputs");
  const SummedInputs& inputs = *model.inputs;
  ExpressionGraph& graph = model.graph;
  Substitution in_synchrony = synchrony_substitution(model);
  std::vector<Expression> held;
  std::vector<Expression> nudged;
  for (const Expression link : inputs.links) {
    const Term own{&graph, in_synchrony(link)};
    const Term total = own.number(pull) * own;
    held.push_back(total.node);
    nudged.push_back((total + (Term{&graph, link} - own)).node);
  }
  Substitution hold(graph, inputs.symbols, held);
  Substitution nudge(graph, inputs.symbols, nudged);
  model.rates.clear();
  model.links.clear();
  for (const Expression rate : inputs.rates) {
    const Expression alone = hold(rate);
    const Expression fed = nudge(rate);
    // An input that only a helper names moves nothing, but the unit still has links.
    const bool is_last_chance = model.links.empty() && model.rates.size() + 1 == inputs.rates.size();
    if (fed != alone || is_last_chance)
      model.links.push_back({model.rates.size(), graph.make(Operation::subtract, fed, alone)});
    model.rates.push_back(alone);
  }
}

void add_tangent_inputs(ExpressionGraph& graph, const SummedInputs& given,
                        std::span<const Displacement> moves, SummedInputs& whole) {
  Differentiator rates(graph, given.rates);
  Differentiator links(graph, given.links);
  std::vector<Expression> rate_changes(given.rates.size(), graph.constant(0));
  std::vector<Expression> input_changes(given.links.size(), graph.constant(0));
  for (const Displacement& move : moves) {
    add_differential(graph, rates, move, rate_changes);
    add_differential(graph, links, move, input_changes);
  }
  for (Expression& change : input_changes) change = add_input(graph, change, whole);
  add_differential(graph, rates, {given.symbols, input_changes}, rate_changes);
  whole.rates.insert(whole.rates.end(), rate_changes.begin(), rate_changes.end());
}

void add_divergence_inputs(ExpressionGraph& graph, const SummedInputs& given,
                           std::span<const Expression> variables, SummedInputs& whole) {
  Differentiator rates(graph, given.rates);
  Differentiator links(graph, given.links);
  std::vector<std::vector<Expression>> by_input;
  by_input.reserve(given.symbols.size());
  for (const Expression input : given.symbols) by_input.push_back(differentiate(graph, given.rates, input));
  Term divergence{&graph, graph.constant(0)};
  for (std::size_t variable = 0; variable < variables.size(); ++variable) {
    for (const auto [row, slope] : rates.by(variables[variable])) {
      if (row == variable) divergence = divergence + Term{&graph, slope};
    }
    for (const auto [input, slope] : links.by(variables[variable])) {
      const Term gain{&graph, by_input[input][variable]};
      if (!gain.is_zero()) divergence = divergence + gain * Term{&graph, add_input(graph, slope, whole)};
    }
  }
  whole.rates.push_back(divergence.node);
}

}  // namespace syncscape
