#include "models/fraction.hpp"

#include <algorithm>
#include <numeric>

#include "support/work_scope.hpp"

namespace syncscape {

Term Fraction::value() const {
  const Term one = (above.empty() ? below : above).front().number(1);
  const auto product = [&](const std::vector<Term>& factors) {
    return std::accumulate(factors.begin(), factors.end(), one,
                           [](Term a, Term b) { return a.apply(Operation::multiply, b.node); });
  };
  const Term numerator = product(above);
  const Term size = numerator.apply(Operation::divide, product(below).node);
  return is_negative ? -size : size;
}

bool is_product(Term term) {
  return term.operation() == Operation::multiply || term.operation() == Operation::divide;
}

bool is_sum(Term term) {
  return term.operation() == Operation::add || term.operation() == Operation::subtract;
}

Fraction as_fraction(Term product) {
  constexpr std::size_t most_parts = 48;
  Fraction fraction;
  std::vector<std::pair<Term, bool>> parts{{product, true}};
  for (std::size_t next = 0; next < parts.size(); ++next) {
    const auto [part, is_above] = parts[next];
    if (part.operation() == Operation::negate) {
      fraction.is_negative = !fraction.is_negative;
      parts.emplace_back(part.argument(0), is_above);
    } else if (is_product(part) && parts.size() < most_parts) {
      parts.emplace_back(part.argument(0), is_above);
      parts.emplace_back(part.argument(1), is_above == (part.operation() == Operation::multiply));
    } else {
      (is_above ? fraction.above : fraction.below).push_back(part);
    }
  }
  return fraction;
}

std::vector<SignedTerm> as_terms(Term sum) {
  constexpr std::size_t most_terms = 16;
  std::vector<SignedTerm> terms{{sum, false}};
  for (std::size_t next = 0; next < terms.size() && terms.size() < most_terms;) {
    const auto [term, is_negative] = terms[next];
    if (!is_sum(term)) {
      ++next;
      continue;
    }
    terms[next].term = term.argument(0);
    terms.push_back({term.argument(1), is_negative != (term.operation() == Operation::subtract)});
  }
  return terms;
}

void rewrite(ExpressionGraph& graph, std::span<Expression> results,
             const std::function<std::optional<Term>(Term)>& rule) {
  const std::vector<bool> needed = graph.needed_for(results);
  std::vector<Expression> rewritten(needed.size());
  std::iota(rewritten.begin(), rewritten.end(), 0);
  for (Expression id = 0; id < needed.size(); ++id) {
    const ExpressionNode node = graph[id];
    if (!needed[id] || node.used_arguments().empty()) continue;
    throw_if_stopped();
    const auto [a, b, c] = node.arguments;
    const bool is_kept =
        std::ranges::all_of(node.used_arguments(), [&](Expression part) { return rewritten[part] == part; });
    const Term term{&graph,
                    is_kept ? id : graph.make(node.operation, rewritten[a], rewritten[b], rewritten[c])};
    rewritten[id] = rule(term).value_or(term).node;
  }
  for (Expression& result : results) result = rewritten[result];
}

bool Changing::operator()(Term term) {
  while (changes_.size() <= term.node) {
    changes_.push_back(
        std::ranges::any_of((*term.graph)[static_cast<Expression>(changes_.size())].used_arguments(),
                            [&](Expression part) -> bool { return changes_[part]; }));
  }
  return changes_[term.node];
}

}  // namespace syncscape
