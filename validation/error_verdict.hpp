// Whether the measured error of unlike or noisy units bears out its prediction. docs/model.md states the
// rule.
#pragma once

#include "sim/runs/ensemble.hpp"
#include "support/self_check.hpp"
#include "validation/response.hpp"
#include "validation/verdict.hpp"

namespace syncscape {

/// Errors beyond this share of the unit's own spread are no longer small.
inline constexpr double linear_range = 0.05;

/// `unit_spread` is infinite for a linear unit, on which linear theory holds at any size. The exponent must
/// be negative.
Judgement judge_error(const Measured& measured, const PredictedError& predicted, double exponent,
                      double duration, double unit_spread);

/// "noise_step", for a flow with noise whose two errors can be compared. It fails if they differ and the
/// run's step is coarse, since the prediction is of the continuous equations. The arguments are as above.
SelfChecks check_noise_step(const Simulation& simulation, const Measured& measured,
                            const PredictedError& predicted, double exponent, double unit_spread);

/// Whether a fixed step is long enough to bias the error under noise.
bool has_coarse_step(const Simulation& simulation);

/// A disagreement outweighs a doubt, and a doubt an agreement.
Judgement weigh_together(const Judgement& on_exponent, const Judgement& on_error);

}  // namespace syncscape
