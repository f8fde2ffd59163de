// Brief pulses in t. A step that passes over one sees nothing of it, and neither does any witness.
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

/// With steps no longer than the narrowest pulse that recurs in a flow's equations during the average. Pulses
/// that fill less than about a ten-thousandth of the time are not found.
Averaging within_pulses(const Unit& unit, Averaging averaging);

}  // namespace syncscape
