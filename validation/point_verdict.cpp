#include "validation/point_verdict.hpp"

#include "models/traits.hpp"
#include "models/variational.hpp"

namespace syncscape {

Judgement judge_point(const Evidence& evidence) {
  const Model& model = *evidence.synchronous.model;
  const MismatchAndNoise& forcing = evidence.simulation.mismatch_and_noise;
  if (link_has_kink(model, evidence.synchronous.parameters))
    return {Verdict::inconclusive, "Synchrony has no linearization, so there is no theory to test."};

  Judgement on_exponent =
      judge_exponent(evidence.measured.exponent, evidence.predicted, evidence.spectrum, evidence.averaging);
  if (forcing.is_none() || !evidence.predicted.stable) return on_exponent;
  const double spread = is_linear(model, forcing.varied()) ? infinity : evidence.unit_spread;
  return weigh_together(
      on_exponent, judge_error(evidence.measured, evidence.predicted_error, evidence.predicted.exponent.value,
                               evidence.simulation.sampling.duration, spread));
}

}  // namespace syncscape
