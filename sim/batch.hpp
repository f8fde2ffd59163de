// Simulates up to 32 runs side by side, and samples them.
#pragma once

#include <functional>
#include <tuple>

#include "sim/error_series.hpp"
#include "sim/start.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// Each is told one run's samples in order; either may be empty. A run that fails sends no more.
struct SampleSink {
  std::function<void(std::size_t run, double error)> error;
  std::function<void(std::size_t run, std::span<const double> state)> state;
};

/// Runs with equal keys can share a batch. They may differ in parameters, strength, seed and start.
inline auto batch_key(const Simulation& simulation) {
  const Unit& unit = simulation.unit;
  return std::tuple(unit.model, unit.transient, unit.dither, simulation.network, simulation.stepping,
                    simulation.sampling);
}

std::vector<RunSummary> simulate_batch(std::span<const Run> runs, const SampleSink& sink = {},
                                       int threads = 1, const ProgressReport& progress = {},
                                       Checkpointer checkpointer = {});

}  // namespace syncscape
