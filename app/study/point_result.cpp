#include "app/study/point_result.hpp"

#include "app/study/job_type.hpp"
#include "sim/exponents/exponent_checks.hpp"

namespace syncscape {
namespace {

/// Adds the checks that need both sides.
Judgement judge(const SweepPoint& point, PointResult& result) {
  if (!point.predicts)
    return {Verdict::no_prediction, "Nothing was predicted, since measure.prediction is false."};
  if (!point.synchronous) {
    return {Verdict::no_prediction,
            "There is no synchronous state to linearize about: the link does not vanish between equal "
            "nodes, as with a phase lag, and the nodes differ in their total input weight."};
  }
  if (!result.theory.predicted)
    return {Verdict::no_prediction, "Nothing was predicted, since there is no spectrum."};
  const Evidence evidence{point.simulation,         *point.synchronous,    point.averaging,
                          point.unit_spread,        result.measured,       *result.spectrum,
                          *result.theory.predicted, result.predicted_error};
  const SelfChecks on_error = error_checks(evidence);
  add_checks(on_error, result.checks);
  Judgement judgement = judge_point(evidence);
  if (!std::ranges::all_of(on_error, &SelfCheck::passed))
    result.measured.error = result.measured.error_se = not_a_number;
  return judgement;
}

}  // namespace

PointResult conclude_point(const Plan& plan, const SweepPoint& point, std::size_t index,
                           const JobResults& results) {
  const auto fetch = [&]<class Found>(JobKind kind, Found& found, std::size_t run = 0) {
    if (find_job_type(Command::run, kind).count(plan, point) > 0)
      found = results.get<Found>(kind, {index, run});
  };
  PointResult result;
  std::vector<RunSummary> runs(point.runs);
  for (std::size_t run = 0; run < runs.size(); ++run) fetch(JobKind::simulation, runs[run], run);
  Exponent exponent;
  fetch(JobKind::exponent, exponent);
  if (results.has(JobKind::attractors, {index})) fetch(JobKind::attractors, result.attractors);
  result.measured = summarize_runs(runs, exponent, point.averaging.resolution(),
                                   point.simulation.sampling.duration, result.attractors);
  fetch(JobKind::thresholds, result.measured_range);

  TheoryResult found;
  fetch(JobKind::theory, found);
  add_checks(checks_of(exponent), result.checks);
  add_checks(result.measured_range.checks, result.checks);
  add_checks(checks_of(found.spectra), result.checks);
  result.spectrum = join_spectra(*point.network, std::move(found.spectra));
  result.theory = std::move(found.theory);
  if (result.theory.predicted && result.theory.predicted->stable)
    fetch(JobKind::response, result.predicted_error);
  if (const std::optional<Predicted>& predicted = result.theory.predicted) {
    for (const SelfChecks& checks :
         {checks_of(predicted->exponent), predicted->checks, predicted->range.checks})
      add_checks(checks, result.checks);
  }
  result.judgement = judge(point, result);
  return result;
}

}  // namespace syncscape
