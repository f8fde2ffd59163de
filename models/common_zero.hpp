// Finds where the numerator and the denominator of a fraction are both 0, and cancels that zero.
#pragma once

#include "models/excerpt.hpp"

namespace syncscape {

struct Cancellation {
  /// Where `reduced` is accurate. Nothing if it is everywhere.
  std::optional<Term> nearness;
  /// The whole fraction, with each factor that vanishes divided by the distance from the zero.
  Fraction reduced;
  Fraction vanishing;  ///< the factors that vanish, as they were
  Fraction rest;
  bool depends_on_parameters = false;  ///< the zero is common only if their values agree
};

/// The fraction and the result are in the excerpt's graph. Nothing if each zero of the denominator is a pole.
std::optional<Cancellation> cancel_common_zero(const Fraction& fraction, Excerpt& excerpt,
                                               Changing& changing);

}  // namespace syncscape
