// Lyapunov spectra by repeated QR decomposition (Benettin et al., Meccanica 15, 9, 1980).
#pragma once

#include "sim/exponents/retries.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// The `count` largest exponents, in falling order, along the first run without its noise. Without a network,
/// they are those of the lone unit.
std::vector<Exponent> lyapunov_spectrum(const Simulation& simulation, std::size_t count,
                                        const Averaging& averaging, int threads = 1,
                                        const ProgressReport& progress = {}, Checkpointer checkpointer = {});

/// One attempt at them, with the cheap witnesses heard but not yet heeded.
Averages average_spectrum(const Simulation& simulation, std::size_t count, const Averaging& averaging,
                          const Attempt& attempt, int threads = 1, const ProgressReport& progress = {},
                          Checkpointer checkpointer = {});

/// Lets the witness "divergence" judge a full spectrum whose sum exceeds the mean divergence by `excess`.
void hear_divergence(std::span<Exponent> exponents, double excess, const Averaging& averaging);

}  // namespace syncscape
