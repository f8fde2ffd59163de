// Lyapunov spectra by repeated QR decomposition (Benettin et al., Meccanica 15, 9, 1980).
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

struct SpectrumSubject {
  const Simulation* simulation;
  Averaging averaging;
};

/// For each subject the `count` largest exponents, in falling order, along the first run without its noise.
/// Without a network, they are those of the lone unit. Several subjects must be lone units that can share
/// steps.
std::vector<std::vector<Exponent>> lyapunov_spectra(std::span<const SpectrumSubject> subjects,
                                                    std::size_t count, int threads = 1,
                                                    const ProgressReport& progress = {},
                                                    Checkpointer checkpointer = {});

}  // namespace syncscape
