#include "app/study/point_result.hpp"

#include "app/study/job_results.hpp"
#include "app/study/spectrum_cache.hpp"
#include "models/traits.hpp"
#include "models/variational.hpp"

namespace syncscape {
namespace {

Judgement judge(const SweepPoint& point, const PointResult& result) {
  if (!point.predicts)
    return {Verdict::no_prediction, "Nothing was predicted, since measure.prediction is false."};
  if (!point.synchronous) {
    return {Verdict::no_prediction,
            "There is no synchronous state to linearize about: the link does not vanish between equal "
            "nodes, as with a phase lag, and the nodes differ in their total input weight."};
  }
  if (!result.predicted) return {Verdict::no_prediction, too_large_note()};
  if (link_has_kink(*point.synchronous->model, point.synchronous->parameters))
    return {Verdict::inconclusive, "Synchrony has no linearization, so there is no theory to test."};
  Judgement on_exponent =
      judge_exponent(result.measured.exponent, *result.predicted, *result.spectrum, point.averaging);
  if (point.simulation.mismatch_and_noise.is_none() || !result.predicted->stable) return on_exponent;
  const double spread = is_linear(*point.synchronous->model, point.simulation.mismatch_and_noise.varied())
                            ? infinity
                            : point.unit_spread;
  return weigh_together(on_exponent,
                        judge_error(result.measured, result.predicted_error, result.predicted->exponent.value,
                                    point.simulation.sampling.duration, spread));
}

}  // namespace

PointResult conclude(const SweepPoint& point, std::size_t index, const JobResults& findings) {
  const auto fetch = [&]<class Found>(JobKind kind, Found& found, std::size_t run = 0) {
    if (needs_job(point, kind)) found = from_bytes<Found>(findings.at(kind, {index, run}));
  };
  PointResult result;
  std::vector<RunSummary> runs(point.runs);
  for (std::size_t run = 0; run < runs.size(); ++run) fetch(JobKind::simulation, runs[run], run);
  Exponent exponent;
  fetch(JobKind::exponent, exponent);
  result.measured = summarize_runs(runs, exponent, point.averaging.resolution());
  fetch(JobKind::thresholds, result.measured_range);

  Theory theory;
  fetch(JobKind::theory, theory);
  result.spectrum = join_spectra(*point.network, std::move(theory.spectra));
  result.predicted = theory.predicted;
  result.worst_case = theory.worst_case;
  if (result.predicted && result.predicted->stable) fetch(JobKind::response, result.predicted_error);
  result.judgement = judge(point, result);
  return result;
}

}  // namespace syncscape
