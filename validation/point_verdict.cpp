#include "validation/point_verdict.hpp"

#include "models/traits.hpp"
#include "models/variational.hpp"

namespace syncscape {
namespace {

/// Linear theory holds for a linear unit at any size.
double spread_for_theory(const Evidence& evidence) {
  return is_linear(*evidence.synchronous.model, evidence.simulation.mismatch_and_noise.varied())
             ? infinity
             : evidence.unit_spread;
}

}  // namespace

SelfChecks error_checks(const Evidence& evidence) {
  if (evidence.simulation.mismatch_and_noise.noise.empty() || !evidence.predicted.stable) return {};
  return check_noise_step(evidence.simulation, evidence.measured, evidence.predicted_error,
                          evidence.predicted.exponent.value, spread_for_theory(evidence));
}

Judgement judge_point(const Evidence& evidence) {
  const Model& model = *evidence.synchronous.model;
  const MismatchAndNoise& forcing = evidence.simulation.mismatch_and_noise;
  if (link_has_kink(model, evidence.synchronous.parameters))
    return {Verdict::inconclusive, "Synchrony has no linearization, so there is no theory to test."};

  Judgement on_exponent =
      judge_exponent(evidence.measured.exponent, evidence.predicted, evidence.spectrum, evidence.averaging);
  if (forcing.is_none() || !evidence.predicted.stable) return on_exponent;
  for (const SelfCheck& check : error_checks(evidence)) {
    if (!check.passed) return weigh_together(on_exponent, {Verdict::inconclusive, check.cause});
  }
  return weigh_together(
      on_exponent, judge_error(evidence.measured, evidence.predicted_error, evidence.predicted.exponent.value,
                               evidence.simulation.sampling.duration, spread_for_theory(evidence)));
}

}  // namespace syncscape
