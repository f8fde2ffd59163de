// The derivative of one operation. Where the plain rule would multiply ∞ by 0, it takes the limit.
#pragma once

#include "models/term.hpp"

namespace syncscape {

/// A value and its slope, with what may go wrong in them.
struct Dual {
  Term value;
  Term slope;
  bool grows = false;      ///< the value can overflow, as an exponential does
  bool is_steep = false;   ///< the slope can be infinite where the value is finite, as that of a root is
  bool is_wild = false;    ///< the slope can be infinite together with the value
  bool is_raised = false;  ///< the value holds a power of something finite, which can overflow
};

/// f = operation(a, b, c).
Dual chain_rule(Term f, const Dual& a, const Dual& b, const Dual& c);

}  // namespace syncscape
