// The rate at which tangent vectors grow along the orbit of a lone unit.
#pragma once

#include "sim/exponents/tangent_batch.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

struct TangentSubject {
  const Unit* unit;
  Averaging averaging;
  std::vector<TangentSystem> systems;  ///< with at least one coupling among them
};

/// For each subject, one exponent for each coupling of each system, in order. Its standard error comes from
/// 32 block means. The subjects must be a group of sharing_steps.
std::vector<std::vector<Exponent>> tangent_growth(std::span<const TangentSubject> subjects, int threads = 1,
                                                  const ProgressReport& progress = {},
                                                  Checkpointer checkpointer = {});

}  // namespace syncscape
