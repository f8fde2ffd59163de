// Does the work of a plan: simulates, measures exponents and predicts, as tasks shared among threads.
#pragma once

#include <optional>

#include "app/scenario/plan.hpp"
#include "sim/batch.hpp"
#include "sim/ensemble.hpp"
#include "validation/error_verdict.hpp"

namespace syncscape {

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
  std::shared_ptr<const Spectrum> spectrum;  ///< null if it was not asked for, or is too large
  std::optional<Predicted> predicted;
  PredictedError predicted_error;
  WorstCase worst_case;
  Judgement judgement{Verdict::no_prediction};
};

struct RunAddress {
  std::size_t point;
  std::size_t run;
};

/// Takes the samples of one batch, on that batch's thread.
class BatchRecorder {
 public:
  virtual ~BatchRecorder() = default;
  virtual SampleSink sink() = 0;
  virtual void finish() = 0;
};

using RecorderFactory = std::function<std::unique_ptr<BatchRecorder>(std::span<const RunAddress>)>;

std::vector<PointResult> run_study(const Plan& plan, const RecorderFactory& record, int threads,
                                   const ProgressReport& progress);

}  // namespace syncscape
