// (f(p) − f(p₀)) / (p − p₀) as an expression in which nothing cancels, and which holds at p = p₀ too.
//
// Like a derivative, it follows from a rule for each operation (Kahan and Fateman, "Symbolic computation of
// divided differences"). The rules for arithmetic and roots are exact. The others use an addition theorem and
// a power series in the change z of the argument, such as exp(a₀ + z) − exp(a₀) = exp(a₀) z (1 + z/2 + ...).
#pragma once

#include "models/excerpt.hpp"

namespace syncscape {

class DividedDifference {
 public:
  /// The pivot p can be any node of an excerpt. Its root p₀ must not contain it.
  DividedDifference(Samples& samples, Term pivot, Term root)
      : at_root_(samples, pivot, root), pivot_(pivot), root_(root) {}

  /// Whether f(p₀) = 0 whatever the symbols are.
  bool vanishes(Term f) { return at_root_.vanishes(f); }
  /// f(p₀).
  Term at_root(Term f);
  /// 0 if f does not contain the pivot.
  Term operator()(Term f);

  /// False once a function has had no power series at p₀. The results are then meaningless.
  bool is_valid() const { return is_valid_; }
  /// A condition under which all series so far are accurate to rounding. Nothing if none was needed.
  std::optional<Term> nearness() const;

 private:
  Term by_rule(Term f);
  Term of_wave(Term f, Term a);
  Term of_power(Term f, Term a, Term b);
  Term nonzero_at_root(Term f);
  /// exp z − 1 and log(1 + z), each over z.
  Term exp_series(Term z);
  Term log_series(Term z);

  Samples at_root_;
  Term pivot_;
  Term root_;
  std::map<Expression, Term> values_;
  std::map<Expression, Term> differences_;
  std::vector<Term> small_;  ///< what must be below the radius of the series
  bool is_valid_ = true;
};

}  // namespace syncscape
