// The verdict on one point of a study, from all that was measured and predicted there.
#pragma once

#include "validation/error_verdict.hpp"

namespace syncscape {

struct Evidence {
  const Simulation& simulation;
  const Unit& synchronous;
  const Averaging& averaging;
  double unit_spread;
  const Measured& measured;
  const Spectrum& spectrum;
  const Predicted& predicted;
  const PredictedError& predicted_error;
};

/// The witnesses of the error under noise; none where they do not apply.
SelfChecks error_checks(const Evidence& evidence);

Judgement judge_point(const Evidence& evidence);

}  // namespace syncscape
