// The witness "nearby_orbits": an exponent from the nonlinear equations alone, with no derivative in it.
#pragma once

#include "sim/exponents/retries.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

/// The rate at which the nodes of a network of flows part from its root, while their offsets are kept small.
/// All start beside the lone unit's last state in `from`. NaN if the run fails.
Exponent parting_rate(const Unit& unit, const Network& network, std::size_t root, double strength,
                      const Averages& from, const Averaging& averaging);

/// The same for one unit that follows another with this strength, which gives Λ(a) for real a.
Exponent parting_rate(const Unit& unit, double strength, const Averages& from, const Averaging& averaging);

}  // namespace syncscape
