// Whether the measured error of unlike or noisy units bears out its prediction. docs/model.md states the
// rule.
#pragma once

#include "sim/runs/ensemble.hpp"
#include "validation/response.hpp"
#include "validation/verdict.hpp"

namespace syncscape {

/// Errors beyond this share of the unit's own spread are no longer small.
inline constexpr double linear_range = 0.05;

/// `unit_spread` is infinite for a linear unit, on which linear theory holds at any size. The exponent must
/// be negative.
Judgement judge_error(const Measured& measured, const PredictedError& predicted, double exponent,
                      double duration, double unit_spread);

/// A disagreement outweighs a doubt, and a doubt an agreement.
Judgement weigh_together(const Judgement& on_exponent, const Judgement& on_error);

}  // namespace syncscape
