#include "models/excerpt.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/random.hpp"

namespace syncscape {
namespace {

/// Random points can all lie in one piece of these, which would then pass for the whole.
bool has_pieces(Operation operation) {
  using enum Operation;
  return operation == floor || operation == min || operation == max || operation == less ||
         operation == less_equal || operation == select;
}

}  // namespace

Excerpt::Excerpt(std::span<const Term> tops) : source_(tops.front().graph) {
  constexpr std::size_t most_nodes = 96;
  const ExpressionGraph& source = *source_;
  std::map<Expression, bool> is_opened;
  std::vector<Expression> queue;
  const auto reach = [&](Expression id) {
    if (is_opened.try_emplace(id).second) queue.push_back(id);
  };
  for (const Term top : tops) reach(top.node);
  for (std::size_t next = 0; next < queue.size() && queue.size() < most_nodes; ++next) {
    const ExpressionNode& node = source[queue[next]];
    if (node.used_arguments().empty() || has_pieces(node.operation)) continue;
    is_opened[queue[next]] = true;
    std::ranges::for_each(node.used_arguments(), reach);
  }
  for (const auto& [id, opened] : is_opened) {
    ExpressionNode node = source[id];
    for (std::size_t k = 0; opened && k < node.used_arguments().size(); ++k)
      node.arguments[k] = copies_[node.arguments[k]];
    copies_[id] = opened ? graph_.make(node.operation, node.arguments[0], node.arguments[1])
                  : node.operation == Operation::constant ? graph_.constant(node.value)
                                                          : graph_.new_symbol();
    originals_.emplace(copies_[id], id);
  }
}

Fraction Excerpt::copy_of(Fraction fraction) {
  for (std::vector<Term>* side : {&fraction.above, &fraction.below}) {
    for (Term& factor : *side) factor = copy_of(factor);
  }
  return fraction;
}

Term Excerpt::original_of(Term term) {
  const std::vector<bool> needed = graph_.needed_for({&term.node, 1});
  for (Expression id = 0; id <= term.node; ++id) {
    if (!needed[id] || originals_.contains(id)) continue;
    ExpressionNode node = graph_[id];
    for (std::size_t k = 0; k < node.used_arguments().size(); ++k)
      node.arguments[k] = originals_[node.arguments[k]];
    const auto [a, b, c] = node.arguments;
    originals_[id] = node.operation == Operation::constant ? source_->constant(node.value)
                                                           : source_->make(node.operation, a, b, c);
  }
  return {source_, originals_[term.node]};
}

bool Excerpt::changes(Term term, Changing& changing) {
  const std::vector<bool> needed = graph_.needed_for({&term.node, 1});
  return std::ranges::any_of(originals_, [&](const auto& entry) {
    return needed[entry.first] && changing({source_, entry.second});
  });
}

bool Samples::vanishes(Term term) {
  std::size_t defined = 0;
  for (std::size_t point = 0; point < count; ++point) {
    const auto [value, error] = at(term.node, point);
    if (!std::isfinite(value) || !std::isfinite(error)) continue;
    if (std::abs(value) > 8 * error) return false;
    ++defined;
  }
  return defined >= 2;
}

Samples::Rounded Samples::at(Expression node, std::size_t point) {
  std::vector<Rounded>& values = values_.at(point);
  while (values.size() <= node) values.push_back(compute(static_cast<Expression>(values.size()), point));
  return values[node];
}

Samples::Rounded Samples::compute(Expression id, std::size_t point) {
  constexpr double precision = 2 * std::numeric_limits<double>::epsilon();
  const ExpressionNode& node = graph_[id];
  if (free_ != nullptr && (id == pivot_ || node.operation == Operation::symbol))
    return free_->at(id == pivot_ ? place_ : id, point);
  if (node.operation == Operation::constant) return {node.value, precision * std::abs(node.value)};
  if (node.operation == Operation::symbol) {
    RandomStream random(id, Purpose::probe, point);
    const double size = 0.1 + 0.8 * random.uniform();
    return {2 * point < count || random.below(2) == 0 ? size : -size, 0};
  }
  std::array<double, 3> arguments{};
  const auto argument = [&](std::size_t k) { return values_.at(point)[node.arguments.at(k)]; };
  const auto result = [&] { return apply(node.operation, arguments[0], arguments[1], arguments[2]); };
  for (std::size_t k = 0; k < node.used_arguments().size(); ++k) arguments.at(k) = argument(k).value;
  const double value = result();
  // An exponential that underflows is no zero.
  if (node.operation == Operation::exp && !std::isnormal(value)) return {NAN, NAN};
  double error = precision * std::abs(value);
  for (std::size_t k = 0; k < node.used_arguments().size(); ++k) {
    arguments.at(k) += argument(k).error;
    error += std::abs(result() - value);
    arguments.at(k) = argument(k).value;
  }
  return {value, error};
}

bool contains(Term whole, Term part) {
  return part.node <= whole.node && whole.graph->needed_for({&whole.node, 1})[part.node];
}

}  // namespace syncscape
