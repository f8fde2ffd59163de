// Does the work of a plan: simulates, measures exponents and predicts, as tasks shared among threads.
#pragma once

#include <optional>

#include "app/scenario/plan.hpp"
#include "sim/batch.hpp"
#include "sim/ensemble.hpp"
#include "validation/verdict.hpp"

namespace syncscape {

struct PointResult {
  Measured measured;
  std::shared_ptr<const Spectrum> spectrum;  ///< null if it was not asked for, or is too large
  std::optional<Predicted> predicted;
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
