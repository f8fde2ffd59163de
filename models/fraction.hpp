// Products and quotients taken apart into their factors, and equations rewritten from the leaves up.
#pragma once

#include <functional>
#include <optional>

#include "models/term.hpp"

namespace syncscape {

/// ± Π above / Π below.
struct Fraction {
  std::vector<Term> above;
  std::vector<Term> below;
  bool is_negative = false;

  /// It must have a factor.
  Term value() const;
};

/// A very long product keeps some parts whole. Adds nothing to the graph.
Fraction as_fraction(Term product);

struct SignedTerm {
  Term term;
  bool is_negative;
};

/// The same for the terms of a sum.
std::vector<SignedTerm> as_terms(Term sum);

bool is_product(Term term);
bool is_sum(Term term);

/// Offers the rule each node that the results need, with its arguments rewritten already. Where the rule
/// never answers, the graph stays as it is.
void rewrite(ExpressionGraph& graph, std::span<Expression> results,
             const std::function<std::optional<Term>(Term)>& rule);

/// Tells the nodes that depend on the state or on time, also among those made later.
class Changing {
 public:
  Changing(const ExpressionGraph& graph, std::span<const Expression> symbols)
      : changes_(graph.depending_on(symbols)) {}

  bool operator()(Term term);

 private:
  std::vector<bool> changes_;
};

}  // namespace syncscape
