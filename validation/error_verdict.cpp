#include "validation/error_verdict.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/text.hpp"

namespace syncscape {

Judgement judge_error(const Measured& measured, const PredictedError& predicted, double exponent,
                      double duration, double unit_spread) {
  using enum Verdict;
  if (predicted.is_erratic) {
    return {inconclusive,
            "The predicted error does not converge, since rare bursts rule its average. That is bubbling, "
            "unless a longer measure.averaging_time settles it."};
  }
  if (std::isnan(predicted.rms))
    return {inconclusive, "The linearized error has no finite average to compare."};
  if (std::isnan(measured.error))
    return {inconclusive, "Every run diverged, so there is no error to compare."};

  const bool has_scale = unit_spread > 0 && std::isfinite(unit_spread);
  const double share = has_scale ? std::fmax(predicted.share, predicted.rms / unit_spread) : 0;
  const double rounding = 1e-13 * std::fmax(measured.size, 0);
  const double statistical = 4 * std::hypot(std::fmax(measured.error_se, 0), predicted.se);
  const double allowance = statistical + (0.01 + 3 * share) * predicted.rms + rounding;
  const double excess = measured.error - predicted.rms;
  const std::string comparison =
      fmt::format("The measured error is {:.4g} and the predicted one {:.4g}", measured.error, predicted.rms);
  if (share > linear_range) {
    return {inconclusive,
            fmt::format(
                "Theory calls synchrony stable, but the linearized error, {:.3g}, is {:.2g} times the unit's "
                "own spread. That is beyond the linear range, so the prediction cannot be tested{}.",
                predicted.rms, share,
                measured.synchronized_fraction == 0
                    ? ", and the network does not synchronize to within measure.sync_level"
                    : "")};
  }
  if (statistical > predicted.rms / 2 + rounding && std::abs(excess) <= allowance) {
    return {inconclusive,
            comparison + ", but they are too uncertain to test the theory. Raise time.duration or runs."};
  }
  if (std::abs(excess) <= allowance) return {agrees};

  const double left_of_start =
      std::fmax(measured.first_error * measured.peak_gain, predicted.rms) * std::exp(exponent * duration / 2);
  if (measured.first_error > linear_range * unit_spread && unit_spread > 0 &&
      measured.synchronized_fraction < 1) {
    return {inconclusive, comparison + ", but not every run came near synchrony from its distant start."};
  }
  if (10 * left_of_start > std::abs(excess)) {
    return {inconclusive,
            comparison + ", but the start has not died away by the second half. Raise time.duration."};
  }
  if (unit_spread == 0) {
    return {inconclusive,
            comparison +
                ". The unit is at rest, so it sets no scale by which to tell whether that is still small."};
  }
  return {disagrees, fmt::format("{}, where a difference of {:.2g} is allowed.", comparison, allowance)};
}

SelfChecks check_noise_step(const Simulation& simulation, const Measured& measured,
                            const PredictedError& predicted, double exponent, double unit_spread) {
  if (simulation.mismatch_and_noise.noise.empty() || simulation.unit.model->is_map) return {};
  const Verdict verdict = judge_error(measured, predicted, exponent, simulation.sampling.duration,
                                      unit_spread == 0 ? infinity : unit_spread)
                              .verdict;
  if (verdict == Verdict::inconclusive) return {};
  SelfCheck check{"noise_step", verdict == Verdict::agrees || !has_coarse_step(simulation)};
  if (!check.passed) {
    check.cause = fmt::format(
        "There is no measured error, since the runs' {:.4g} is biased by the step: the continuous equations "
        "give {:.4g}. Lower time.step from {:g} to {:.2g} or less, or remove the key.",
        measured.error, predicted.rms, simulation.stepping.step, simulation.longest_step);
  }
  return {check};
}

bool has_coarse_step(const Simulation& simulation) {
  // From here on the bias can exceed the 1% that a verdict allows.
  return simulation.stepping.step > 1.4 * simulation.longest_step;
}

Judgement weigh_together(const Judgement& on_exponent, const Judgement& on_error) {
  const bool error_decides = on_exponent.verdict == Verdict::agrees || on_error.verdict == Verdict::disagrees;
  return {error_decides ? on_error.verdict : on_exponent.verdict,
          std::string(trim(on_exponent.reason + " " + on_error.reason))};
}

}  // namespace syncscape
