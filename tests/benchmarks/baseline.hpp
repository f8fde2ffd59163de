// The programs that a careful user would write with Odeint, for Rössler units coupled in x.
#pragma once

#include <array>
#include <complex>
#include <vector>

#include "networks/network.hpp"

namespace syncscape {

/// Moves `state`, which is [node][variable], on by `steps` steps of RK4.
void baseline_rossler(const Network& network, double strength, double step, std::size_t steps,
                      std::vector<double>& state);

/// Λ(a) by dopri5, from a point of the attractor. The tangent first aligns for a tenth of the time.
double baseline_master_stability(std::complex<double> a, const std::array<double, 3>& start, double time,
                                 double tolerance);

}  // namespace syncscape
