// All that a study found at one point.
#pragma once

#include <optional>

#include "app/scenario/plan.hpp"
#include "sim/runs/ensemble.hpp"
#include "validation/error_verdict.hpp"

namespace syncscape {

class JobResults;

/// For a one-dimensional map with H = F. The numbers need exactly one parameter that differs between nodes.
struct WorstCase {
  double gain = not_a_number;            ///< Ω̃
  double error = not_a_number;           ///< Ω
  double least_strength = not_a_number;  ///< the ε̄ at which both are least
  bool is_unbounded = false;
  bool too_large = false;
};

struct PointResult {
  Measured measured;
  StableRange measured_range;
  std::shared_ptr<const Spectrum> spectrum;  ///< null if it was not asked for, or is too large
  std::optional<Predicted> predicted;
  PredictedError predicted_error;
  WorstCase worst_case;
  Judgement judgement{Verdict::no_prediction};
};

/// Joins what the point's jobs found, and gives the verdict.
PointResult conclude(const SweepPoint& point, std::size_t index, const JobResults& findings);

}  // namespace syncscape
