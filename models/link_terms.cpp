#include "models/link_terms.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "models/derivative.hpp"

namespace syncscape {
namespace {

class Separator {
 public:
  using Terms = std::optional<std::vector<LinkTerm>>;

  explicit Separator(Model& model) : model_(model), graph_(model.graph), one_(graph_.constant(1)) {}

  /// Here a term's sender is still in the sender's symbols.
  Terms products(Expression id) {
    if (const auto known = known_.find(id); known != known_.end()) return known->second;
    return known_[id] = find_products(id);
  }

  /// Whether the link stays the same when the sender's variable goes once round its circle.
  bool is_periodic(Expression link, std::size_t variable) {
    const Expression symbol = model_.sender_symbols[variable];
    const std::vector<bool> needed = graph_.needed_for({&link, 1});
    std::vector<bool> changes(needed.size());
    changes[symbol] = true;
    for (Expression id = symbol + 1; id <= link; ++id) {
      const ExpressionNode node = graph_[id];
      changes[id] = needed[id] && std::ranges::any_of(node.used_arguments(),
                                                      [&](Expression part) { return changes[part]; });
      if (!changes[id] || (node.operation != Operation::sin && node.operation != Operation::cos)) continue;
      const Expression slope = differentiate(graph_, node.used_arguments(), symbol)[0];
      const double turns = graph_[slope].value * model_.period(variable) / (2 * std::numbers::pi);
      changes[id] = std::round(turns) == 0 || std::abs(turns - std::round(turns)) > 1e-12;
    }
    return !changes[link];
  }

 private:
  bool uses_any(Expression id, std::span<const Expression> symbols) const {
    const std::vector<bool> needed = graph_.needed_for({&id, 1});
    return std::ranges::any_of(symbols, [&](Expression symbol) { return needed[symbol]; });
  }
  bool uses_sender(Expression id) const { return uses_any(id, model_.sender_symbols); }
  bool uses_receiver(Expression id) const {
    return uses_any(id, std::span(model_.symbols).first(model_.sender_symbols.size()));
  }

  Terms find_products(Expression id) {
    using enum Operation;
    if (!uses_sender(id)) return {{{id, one_}}};
    if (!uses_receiver(id)) return {{{one_, id}}};
    const ExpressionNode node = graph_[id];
    const auto [a, b, unused] = node.arguments;
    switch (node.operation) {
      case negate: return times(products(a), products(graph_.constant(-1)));
      case add: return plus(products(a), products(b));
      case subtract: return plus(products(a), products(graph_.make(negate, b)));
      case multiply: return times(products(a), products(b));
      case divide:
        return uses_sender(b) && uses_receiver(b)
                   ? Terms()
                   : times(products(a), products(graph_.make(divide, one_, b)));
      case sin:
      case cos: return angle_sum(node.operation, products(a));
      default: return std::nullopt;
    }
  }

  static Terms plus(Terms a, const Terms& b) {
    constexpr std::size_t most_terms = 32;
    if (!a || !b || a->size() + b->size() > most_terms) return std::nullopt;
    a->insert(a->end(), b->begin(), b->end());
    return a;
  }

  Terms times(const Terms& a, const Terms& b) {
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
  Terms angle_sum(Operation function, const Terms& angle) {
    using enum Operation;
    if (!angle) return std::nullopt;
    Expression r = graph_.constant(0);
    Expression s = r;
    for (const auto [receiver, sender] : *angle) {
      if (sender != one_ && uses_receiver(receiver)) return std::nullopt;
      Expression& side = sender == one_ ? r : s;
      side = graph_.make(add, side, graph_.make(multiply, receiver, sender));
    }
    const LinkTerm sines{graph_.make(sin, r), graph_.make(sin, s)};
    const LinkTerm cosines{graph_.make(cos, r), graph_.make(cos, s)};
    if (function == sin) return {{{sines.receiver, cosines.sender}, {cosines.receiver, sines.sender}}};
    return {{cosines, {graph_.make(negate, sines.receiver), sines.sender}}};
  }

  Model& model_;
  ExpressionGraph& graph_;
  Expression one_;
  std::map<Expression, Terms> known_;
};

}  // namespace

std::optional<std::vector<LinkTerm>> separate_link(Model& model, Expression link) {
  Separator separator(model);
  for (std::size_t variable = 0; variable < model.dimension(); ++variable) {
    if (model.wrap_period(variable) > 0 && !separator.is_periodic(link, variable)) return std::nullopt;
  }
  auto terms = separator.products(link);
  if (!terms) return terms;
  std::erase_if(*terms, [&](const LinkTerm& term) { return model.graph.equals(term.sender, 1); });
  for (LinkTerm& term : *terms) term.sender = in_synchrony(model, term.sender);
  return terms;
}

}  // namespace syncscape
