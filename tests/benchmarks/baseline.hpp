// The program that a careful user would write with Odeint: Rössler units coupled in x, by RK4.
#pragma once

#include <vector>

#include "networks/network.hpp"

namespace syncscape {

/// Moves `state`, which is [node][variable], on by `steps` steps.
void baseline_rossler(const Network& network, double strength, double step, std::size_t steps,
                      std::vector<double>& state);

}  // namespace syncscape
