// Lyapunov spectra by repeated QR decomposition (Benettin et al., Meccanica 15, 9, 1980).
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// The `count` largest exponents, in falling order, along the first run without its noise. Without a network,
/// they are those of the lone unit.
std::vector<Exponent> lyapunov_spectrum(const Simulation& simulation, std::size_t count,
                                        const Averaging& averaging, int threads = 1,
                                        const ProgressReport& progress = {}, Checkpointer checkpointer = {});

}  // namespace syncscape
