// All that `run` found at one point.
#pragma once

#include <memory>
#include <optional>

#include "app/scenario/plan.hpp"
#include "app/study/job_results.hpp"
#include "sim/runs/attractors.hpp"
#include "validation/point_verdict.hpp"

namespace syncscape {

struct PointResult {
  Measured measured;
  StableRange measured_range;
  std::shared_ptr<const Spectrum> spectrum;  ///< null if it was not asked for, or was not found
  PointTheory theory;
  PredictedError predicted_error;
  std::vector<Attractor> attractors;  ///< empty unless there are several
  SelfChecks checks;
  Judgement judgement{Verdict::no_prediction};
};

/// Joins what the point's jobs found, and gives the verdict.
PointResult conclude_point(const Plan& plan, const SweepPoint& point, std::size_t index,
                           const JobResults& results);

}  // namespace syncscape
