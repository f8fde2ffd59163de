#include "models/rounding.hpp"

#include <algorithm>

#include "models/derivative.hpp"

namespace syncscape {
namespace {

/// ∂f/∂argument, for the argument in this place. It is taken on a graph of its own, so as not to visit the
/// rest.
Expression local_slope(ExpressionGraph& graph, Expression f, std::size_t place) {
  const ExpressionNode node = graph[f];
  ExpressionGraph small;
  const std::array symbols{small.new_symbol(), small.new_symbol(), small.new_symbol()};
  const Expression function = small.make(node.operation, symbols[0], symbols[1], symbols[2]);
  const Expression slope = differentiate(small, {&function, 1}, symbols[place])[0];
  std::vector<Expression> copies(slope + 1);
  for (Expression id = 0; id <= slope; ++id) {
    const ExpressionNode& part = small[id];
    const auto [a, b, c] = part.arguments;
    copies[id] = part.operation == Operation::symbol ? node.arguments[id - symbols[0]]
                 : part.operation == Operation::constant
                     ? graph.constant(part.value)
                     : graph.make(part.operation, copies[a], copies[b], copies[c]);
  }
  return copies[slope];
}

/// What the errors of a node's arguments do to it: Σ |∂f/∂argument| bound(argument).
Expression inherited_error(ExpressionGraph& graph, Expression f, std::span<const Expression> bounds) {
  using enum Operation;
  const ExpressionNode node = graph[f];
  const auto [a, b, c] = node.arguments;
  const auto through = [&](Expression slope, Expression argument) {
    if (graph.equals(bounds[argument], 0)) return bounds[argument];
    return graph.make(multiply, graph.make(abs, slope), bounds[argument]);
  };
  switch (node.operation) {
    case negate:
    case abs: return bounds[a];
    case add:
    case subtract: return graph.make(add, bounds[a], bounds[b]);
    case multiply: return graph.make(add, through(b, a), through(a, b));
    case divide: return graph.make(divide, graph.make(add, bounds[a], through(f, b)), graph.make(abs, b));
    case select: return graph.make(select, a, bounds[b], bounds[c]);
    default: break;
  }
  Expression sum = graph.constant(0);
  for (std::size_t place = 0; place < node.used_arguments().size(); ++place) {
    const Expression argument = node.arguments[place];
    if (!graph.equals(bounds[argument], 0))
      sum = graph.make(add, sum, through(local_slope(graph, f, place), argument));
  }
  return sum;
}

}  // namespace

std::vector<Expression> rounding_bounds(Model& model, std::span<const Expression> results,
                                        std::span<const Expression> of_variables, Rounded rounded) {
  using enum Operation;
  ExpressionGraph& graph = model.graph;
  const Expression zero = graph.constant(0);
  const std::vector<bool> needed = graph.needed_for(results);
  std::vector<Expression> bounds(needed.size(), zero);
  const Expression time = model.symbols.back();
  if (rounded == Rounded::state_and_time) bounds[time] = graph.make(abs, time);
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    bounds[model.symbols[variable]] = of_variables[variable];
    if (!model.links.empty()) bounds[model.sender_symbols[variable]] = of_variables[variable];
  }
  const auto is_exact = [&](Expression part) { return bounds[part] == zero; };
  for (Expression f = 0; f < needed.size(); ++f) {
    const ExpressionNode node = graph[f];
    const bool is_whole = node.operation == floor || node.operation == less || node.operation == less_equal;
    if (!needed[f] || is_whole || std::ranges::all_of(node.used_arguments(), is_exact)) continue;
    const Expression inherited = inherited_error(graph, f, bounds);
    bounds[f] = graph.make(add, inherited, graph.make(abs, f));
  }
  std::vector<Expression> wanted(results.size());
  std::ranges::transform(results, wanted.begin(), [&](Expression result) { return bounds[result]; });
  return wanted;
}

Program compile_rounding(Model model, Rounded rounded) {
  std::vector<Expression> results = model.rates;
  for (const Signal& coupling : model.couplings()) results.push_back(coupling.value);
  std::vector<Expression> inputs = model.symbols;
  inputs.resize(inputs.size() + model.dimension());
  const auto of_variables = std::span(inputs).subspan(model.symbols.size());
  for (Expression& bound : of_variables) bound = model.graph.new_symbol();
  std::vector<Expression> bounds = rounding_bounds(model, results, of_variables, rounded);
  Substitution in_synchrony = synchrony_substitution(model);
  for (std::size_t k = model.dimension(); !model.links.empty() && k < bounds.size(); ++k)
    bounds[k] = in_synchrony(bounds[k]);
  return compile(model.graph, inputs, bounds);
}

}  // namespace syncscape
