// Simulates up to 32 runs side by side, and samples them.
#pragma once

#include <functional>
#include <tuple>

#include "sim/runs/error_series.hpp"
#include "sim/stepping/start.hpp"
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
  // The bindings name every member, so a new one does not compile until it is placed here or in a lane.
  const auto& [unit, network, strength, mismatch_and_noise, initial, stepping, sampling, sync_level, seed,
               scales, sync_sizes, longest_step, confirms_divergence] = simulation;
  Unit shared = unit;
  shared.parameters.clear();
  shared.box.clear();
  return std::tuple(shared, network, stepping, sampling);
}

/// A run is said to grow without bound only if it does so again under a tighter integration.
std::vector<RunSummary> simulate_batch(std::span<const Run> runs, const SampleSink& sink = {},
                                       int threads = 1, const ProgressReport& progress = {},
                                       Checkpointer checkpointer = {});

}  // namespace syncscape
