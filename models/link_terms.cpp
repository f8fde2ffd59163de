#include "models/link_terms.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/derivative.hpp"

namespace syncscape {
namespace {

/// The parts of the links that change when a variable of the sender goes once round its circle.
std::vector<bool> aperiodic_parts(Model& model) {
  ExpressionGraph& graph = model.graph;
  const std::vector<Expression> links = summed_links(model);
  const std::vector<bool> needed = graph.needed_for(links);
  std::vector<Expression> waves;
  std::vector<Expression> angles;
  for (Expression id = 0; id < needed.size(); ++id) {
    if (!needed[id] || (graph[id].operation != Operation::sin && graph[id].operation != Operation::cos))
      continue;
    waves.push_back(id);
    angles.push_back(graph[id].arguments[0]);
  }
  Dependents dependents(graph, links);
  Differentiator angle_slopes(graph, angles);
  std::vector<bool> changes(needed.size());
  for (std::size_t variable = 0; variable < model.dimension() && !links.empty(); ++variable) {
    if (model.wrap_period(variable) == 0) continue;
    const Expression symbol = model.sender_symbols[variable];
    std::vector<Expression> periodic;
    for (const auto [row, slope] : angle_slopes.by(symbol)) {
      const double turns = graph[slope].value * model.period(variable) / (2 * std::numbers::pi);
      if (std::round(turns) != 0 && std::abs(turns - std::round(turns)) <= 1e-12)
        periodic.push_back(waves[row]);
    }
    dependents.walk(symbol, [&](Expression node, const auto& reach) {
      changes[node] = true;
      for (const Expression user : dependents.users(node)) {
        if (!std::ranges::binary_search(periodic, user)) reach(user);
      }
    });
  }
  return changes;
}

LinkSeparator::Terms plus(LinkSeparator::Terms a, const LinkSeparator::Terms& b) {
  constexpr std::size_t most_terms = 32;
  if (!a || !b || a->size() + b->size() > most_terms) return std::nullopt;
  a->insert(a->end(), b->begin(), b->end());
  return a;
}

}  // namespace

LinkSeparator::LinkSeparator(Model& model)
    : graph_(model.graph),
      in_synchrony_(synchrony_substitution(model)),
      one_(graph_.constant(1)),
      is_aperiodic_(aperiodic_parts(model)) {
  const std::vector<bool> of_sender = graph_.depending_on(model.sender_symbols);
  const std::vector<bool> of_receiver =
      graph_.depending_on(std::span(model.symbols).first(model.sender_symbols.size()));
  ends_.reserve(graph_.size());
  for (Expression id = 0; id < graph_.size(); ++id) ends_.push_back({of_receiver[id], of_sender[id]});
}

LinkSeparator::Terms LinkSeparator::operator()(Expression link) {
  if (is_aperiodic_[link]) return std::nullopt;
  Terms terms = products(link);
  if (!terms) return terms;
  std::erase_if(*terms, [&](const LinkTerm& term) { return graph_.equals(term.sender, 1); });
  for (LinkTerm& term : *terms) term.sender = in_synchrony_(term.sender);
  return terms;
}

LinkSeparator::Ends LinkSeparator::ends_of(Expression id) {
  while (ends_.size() <= id) {
    Ends ends;
    for (const Expression part : graph_[static_cast<Expression>(ends_.size())].used_arguments())
      ends = {ends.receiver || ends_[part].receiver, ends.sender || ends_[part].sender};
    ends_.push_back(ends);
  }
  return ends_[id];
}

LinkSeparator::Terms LinkSeparator::products(Expression id) {
  if (const auto known = known_.find(id); known != known_.end()) return known->second;
  // A sum or a product can be longer than the stack is deep.
  constexpr int most_depth = 600;
  if (depth_ == most_depth) return std::nullopt;
  ++depth_;
  Terms terms = find_products(id);
  --depth_;
  return known_[id] = std::move(terms);
}

LinkSeparator::Terms LinkSeparator::find_products(Expression id) {
  using enum Operation;
  if (!ends_of(id).sender) return {{{id, one_}}};
  if (!ends_of(id).receiver) return {{{one_, id}}};
  const ExpressionNode node = graph_[id];
  const auto [a, b, unused] = node.arguments;
  switch (node.operation) {
    case negate: return times(products(a), products(graph_.constant(-1)));
    case add: return plus(products(a), products(b));
    case subtract: return plus(products(a), products(graph_.make(negate, b)));
    case multiply: return times(products(a), products(b));
    case divide:
      return ends_of(b).sender && ends_of(b).receiver
                 ? Terms()
                 : times(products(a), products(graph_.make(divide, one_, b)));
    case sin:
    case cos: return angle_sum(node.operation, products(a));
    default: return std::nullopt;
  }
}

LinkSeparator::Terms LinkSeparator::times(const Terms& a, const Terms& b) {
  if (!a || !b) return std::nullopt;
  Terms result = std::vector<LinkTerm>();
  for (const LinkTerm& left : *a) {
    std::vector<LinkTerm> row;
    for (const LinkTerm& right : *b) {
      row.push_back({graph_.make(Operation::multiply, left.receiver, right.receiver),
                     graph_.make(Operation::multiply, left.sender, right.sender)});
    }
    result = plus(result, row);
  }
  return result;
}

/// sin(r + s) = sin r cos s + cos r sin s, and cos(r + s) = cos r cos s − sin r sin s.
LinkSeparator::Terms LinkSeparator::angle_sum(Operation function, const Terms& angle) {
  using enum Operation;
  if (!angle) return std::nullopt;
  Expression r = graph_.constant(0);
  Expression s = r;
  for (const auto [receiver, sender] : *angle) {
    if (sender != one_ && ends_of(receiver).receiver) return std::nullopt;
    Expression& side = sender == one_ ? r : s;
    side = graph_.make(add, side, graph_.make(multiply, receiver, sender));
  }
  const LinkTerm sines{graph_.make(sin, r), graph_.make(sin, s)};
  const LinkTerm cosines{graph_.make(cos, r), graph_.make(cos, s)};
  if (function == sin) return {{{sines.receiver, cosines.sender}, {cosines.receiver, sines.sender}}};
  return {{cosines, {graph_.make(negate, sines.receiver), sines.sender}}};
}

bool links_separate(Model model) {
  if (model.links.empty()) return true;
  LinkSeparator separate(model);
  return std::ranges::all_of(summed_links(model),
                             [&](Expression link) { return separate(link).has_value(); });
}

}  // namespace syncscape
