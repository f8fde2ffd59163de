// One attempt at Lyapunov spectra, with the cheap witnesses heard but not yet heeded.
#pragma once

#include "sim/exponents/lyapunov_spectrum.hpp"
#include "sim/exponents/retries.hpp"

namespace syncscape {

/// See lyapunov_spectra. An attempt with a start of its own has one subject.
std::vector<Averages> average_spectra(std::span<const SpectrumSubject> subjects, std::size_t count,
                                      const Attempt& attempt, int threads = 1,
                                      const ProgressReport& progress = {}, Checkpointer checkpointer = {});

/// Lets the witness "divergence" judge a full spectrum whose sum exceeds the mean divergence by `excess`.
void hear_divergence(std::span<Exponent> exponents, double excess, const Averaging& averaging);

}  // namespace syncscape
