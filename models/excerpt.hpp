// The top of some expressions, copied to a graph where forms can be tried out. The model's own graph must not
// gain nodes from a search that fails, since their order decides how sums are rounded.
#pragma once

#include <map>

#include "models/fraction.hpp"

namespace syncscape {

/// What is piecewise or lies far down becomes a symbol. An identity in those symbols holds whatever they are.
class Excerpt {
 public:
  explicit Excerpt(std::span<const Term> tops);
  Excerpt(const Excerpt&) = delete;
  Excerpt& operator=(const Excerpt&) = delete;

  Term copy_of(Term top) { return {&graph_, copies_.at(top.node)}; }
  Fraction copy_of(Fraction fraction);
  /// Any expression of the excerpt's graph, in the original one.
  Term original_of(Term term);
  /// Whether a copy is or contains something that depends on the state or on time.
  bool changes(Term term, Changing& changing);

 private:
  ExpressionGraph* source_;
  ExpressionGraph graph_;
  std::map<Expression, Expression> copies_;
  std::map<Expression, Expression> originals_;
};

/// The values of a small graph at several random points, each with a bound on its rounding error.
class Samples {
 public:
  static constexpr std::size_t count = 6;

  explicit Samples(const ExpressionGraph& graph) : graph_(graph) {}
  /// As `free`, but the pivot, which need not be a symbol, takes the values of `place`.
  Samples(Samples& free, Term pivot, Term place)
      : graph_(free.graph_), free_(&free), pivot_(pivot.node), place_(place.node) {}

  /// All symbols are positive at the first points.
  double value(Term term, std::size_t point) { return at(term.node, point).value; }
  /// Whether it is 0 to within rounding wherever it is defined.
  bool vanishes(Term term);

 private:
  struct Rounded {
    double value;
    double error;
  };

  Rounded at(Expression node, std::size_t point);
  Rounded compute(Expression id, std::size_t point);

  const ExpressionGraph& graph_;
  Samples* free_ = nullptr;
  Expression pivot_ = 0;
  Expression place_ = 0;
  std::array<std::vector<Rounded>, count> values_;
};

bool contains(Term whole, Term part);

}  // namespace syncscape
