#include "app/study/theory_job.hpp"

#include "validation/point_theory.hpp"

namespace syncscape {
namespace {

auto theory_and_network(const SweepPoint& point) {
  return std::tuple(theory_key(point), point.network, point.measures_thresholds);
}

}  // namespace

std::vector<RunList> by_theory_and_network(const WantedRuns& wanted) {
  return wanted.sharing(theory_and_network);
}

std::vector<RunList> cut_theories(const WantedRuns& wanted) {
  constexpr std::size_t small_network = 300;
  constexpr std::size_t few_points = 8;
  const std::vector<RunList> lists = by_theory_and_network(wanted);
  const std::size_t together = batches_in_a_job(lists.size(), wanted.threads);
  std::vector<RunList> jobs;
  for (std::size_t taken = together; const RunList& runs : lists) {
    const SweepPoint& point = wanted.point_of(runs[0]);
    if (++taken > together || point.simulation.network->nodes() > small_network ||
        theory_key(point) != theory_key(wanted.point_of(jobs.back()[0]))) {
      jobs.emplace_back();
      taken = 1;
    }
    jobs.back().insert(jobs.back().end(), runs.begin(), runs.end());
  }
  return side_by_side(wanted, jobs, [&](const RunList& job) {
    const SweepPoint& first = wanted.point_of(job[0]);
    return first.synchronous && first.simulation.network->nodes() <= small_network &&
           job.size() <= few_points && first.network == wanted.point_of(job.back()).network;
  });
}

std::vector<std::string> compute_theories(JobInput& input) {
  std::vector<TheoryResult> results;
  results.reserve(input.points.size());
  for (const SweepPoint* point : input.points) results.push_back({input.caches.spectra(point->network)});
  std::vector<Indices> groups = group_by(all_indices(results.size()),
                                         [&](std::size_t k) { return theory_and_network(*input.points[k]); });
  std::erase_if(groups, [&](const Indices& group) {
    return !results[group[0]].spectra.own || !input.points[group[0]]->synchronous;
  });
  if (groups.empty()) {
    input.progress(1);
    return encode_each(results);
  }

  // A further thread must follow the orbit again, which pays only if no other point needs it.
  const int threads = own_threads(input);
  std::vector<TheoryQuestion> questions;
  for (const Indices& group : groups) {
    const SweepPoint& first = *input.points[group[0]];
    const Thresholds thresholds = first.measures_thresholds ? Thresholds::pooled : Thresholds::from_one_orbit;
    // NOLINTNEXTLINE(bugprone-unchecked-optional-access): groups without a spectrum are gone
    const Spectrum& spectrum = *results[group[0]].spectra.own;
    questions.push_back({{},
                         first.orbit_unit(),
                         first.averaging,
                         spectrum,
                         thresholds,
                         input.caches.predictors(first, input.job.part, threads)});
    for (const std::size_t k : group) questions.back().simulations.push_back(&input.points[k]->simulation);
  }
  auto theories = predict_points(questions, threads, input.progress);
  for (std::size_t question = 0; question < groups.size(); ++question) {
    for (std::size_t k = 0; k < groups[question].size(); ++k)
      results[groups[question][k]].theory = std::move(theories[question][k]);
  }
  return encode_each(results);
}

}  // namespace syncscape
