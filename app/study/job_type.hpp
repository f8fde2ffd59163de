// Each kind of job is declared once, as a JobType of its command.
#pragma once

#include <span>

#include "app/scenario/plan.hpp"
#include "app/study/dispatcher.hpp"
#include "app/study/job_results.hpp"
#include "app/study/predictor_cache.hpp"
#include "support/checkpointer.hpp"
#include "support/group_by.hpp"

namespace syncscape {

using RunList = std::vector<RunAddress>;

/// What is left to do of one kind of job in one part of a sweep.
struct WantedRuns {
  std::span<const SweepPoint> points;  ///< of the part
  std::size_t part;
  int threads;
  RunList runs;

  const SweepPoint& point_of(RunAddress run) const { return points[run.point - part]; }

  /// The runs whose points have equal keys.
  template <class KeyOf>
  std::vector<RunList> sharing(const KeyOf& key_of) const {
    std::map<std::size_t, RunList> at_point;
    for (const RunAddress run : runs) at_point[run.point - part].push_back(run);
    Indices used;
    for (const auto& entry : at_point) used.push_back(entry.first);
    std::vector<RunList> lists;
    for (const Indices& group : group_by(used, [&](std::size_t k) { return key_of(points[k]); })) {
      RunList& list = lists.emplace_back();
      for (const std::size_t k : group) list.insert(list.end(), at_point[k].begin(), at_point[k].end());
    }
    return lists;
  }
};

/// What the jobs of one process share.
struct JobCaches {
  SpectrumCache spectra;
  PredictorCache predictors;
};

/// All that a job works with.
struct JobInput {
  const Plan& plan;
  const Job& job;
  std::vector<const SweepPoint*> points;  ///< one for each run
  int threads;
  ProgressReport progress;
  Checkpointer checkpointer;
  Dispatcher& dispatcher;
  JobCaches& caches;
};

struct JobType {
  JobKind kind;
  /// How many runs of this kind a point needs.
  std::size_t (*count)(const Plan& plan, const SweepPoint& point);
  /// Gives the runs of each job.
  std::vector<RunList> (*cut)(const WantedRuns& wanted);
  /// A guess, in nanoseconds, that orders jobs and weighs their progress.
  double (*cost)(const SweepPoint& first, std::size_t runs);
  /// Gives FinishedJob::results.
  std::vector<std::string> (*compute)(JobInput& input);
  /// Only for a job that follows all others of its part, one point at a time, in place of `cut`. It gives
  /// Job::input, or nothing if the job is not needed after all.
  std::string (*follow)(const SweepPoint& point, std::size_t index, const JobResults& results) = nullptr;
};

std::span<const JobType> run_jobs();
std::span<const JobType> msf_jobs();
std::span<const JobType> lyapunov_jobs();
std::span<const JobType> network_jobs();

std::span<const JobType> job_types(Command command);
const JobType& find_job_type(Command command, JobKind kind);

/// For JobType::count.
inline std::size_t once_a_point(const Plan& /*plan*/, const SweepPoint& /*point*/) { return 1; }

/// How many of these batches should follow one orbit together. Several jobs for each thread even out their
/// times.
inline std::size_t batches_in_a_job(std::size_t batches, int threads) {
  return std::clamp<std::size_t>(batches / (4 * threads - 3), 1, 8);
}

/// Joins jobs that each follow the orbit of a lone unit, where those can share their steps. Only jobs that
/// are light are joined, so that the data of all stay in the cache.
std::vector<RunList> side_by_side(const WantedRuns& wanted, const std::vector<RunList>& jobs,
                                  const std::function<bool(const RunList&)>& is_light);

/// The threads that the job's points can use without keeping other points waiting.
int own_threads(const JobInput& input);

/// Of one evaluation of the rates of so many runs side by side, in nanoseconds.
double evaluation_cost(const Simulation& simulation, std::size_t runs);
/// Of the rates, in one average over time.
double averaging_evaluations(const SweepPoint& point);
/// Of so many values of Λ.
double stability_cost(const SweepPoint& point, std::size_t values);

template <class Found>
std::vector<std::string> encode_each(const std::vector<Found>& found) {
  std::vector<std::string> encoded(found.size());
  std::ranges::transform(found, encoded.begin(), encode_fields<Found>);
  return encoded;
}

}  // namespace syncscape
