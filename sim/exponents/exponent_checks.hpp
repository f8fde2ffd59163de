// What the witnesses of an exponent found, in words.
#pragma once

#include "sim/exponents/exponent.hpp"
#include "support/self_check.hpp"

namespace syncscape {

/// One for each witness that was consulted. Where one has failed, the exponent has no value.
SelfChecks checks_of(const Exponent& exponent);

}  // namespace syncscape
