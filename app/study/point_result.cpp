#include "app/study/point_result.hpp"

#include "app/study/job_type.hpp"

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
  if (!result.theory.predicted) return {Verdict::no_prediction, too_large_note()};
  return judge_point({point.simulation, *point.synchronous, point.averaging, point.unit_spread,
                      result.measured, *result.spectrum, *result.theory.predicted, result.predicted_error});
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
  result.measured =
      summarize_runs(runs, exponent, point.averaging.resolution(), point.simulation.sampling.duration);
  fetch(JobKind::thresholds, result.measured_range);

  TheoryResult found;
  fetch(JobKind::theory, found);
  result.spectrum = join_spectra(*point.network, std::move(found.spectra));
  result.theory = std::move(found.theory);
  if (result.theory.predicted && result.theory.predicted->stable)
    fetch(JobKind::response, result.predicted_error);
  result.judgement = judge(point, result);
  return result;
}

}  // namespace syncscape
