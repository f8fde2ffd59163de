// The spectra of a plan's networks, each found once.
#pragma once

#include "app/scenario/plan.hpp"
#include "networks/spectrum.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// One for each point; null where it makes no prediction or the spectrum could not be found.
std::vector<std::shared_ptr<const Spectrum>> find_spectra(const Plan& plan, int threads,
                                                          const ProgressReport& progress);

/// Why a network has no spectrum.
std::string too_large_note();

}  // namespace syncscape
