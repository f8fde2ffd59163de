#include "app/study/job_list.hpp"

#include <cmath>

#include "sim/runs/batch.hpp"
#include "support/group_by.hpp"

namespace syncscape {
namespace {

std::size_t values_per_run(const Simulation& simulation) {
  return simulation.network->nodes() * simulation.unit.model->dimension();
}

double evaluation_cost(const Simulation& simulation, std::size_t runs) {
  const auto size = static_cast<double>(8 * values_per_run(simulation) + simulation.network->links());
  return 100 + size * (runs == 1 ? 0.3 : 0.1 * static_cast<double>(lanes_for(runs)));
}

double evaluations_per_time(const Simulation& simulation) {
  const Stepping& stepping = simulation.stepping;
  if (simulation.unit.model->is_map) return 1;
  const Method& method = *stepping.method;
  return method.cost *
         (method.is_adaptive ? std::pow(stepping.tolerance, -1.0 / method.order) : 1 / stepping.step);
}

/// Points that agree in this give responses with one batch_key.
auto response_key(const SweepPoint& point) {
  const MismatchAndNoise& mismatch_and_noise = point.simulation.mismatch_and_noise;
  Indices varied;
  varied.reserve(mismatch_and_noise.parameters.size());
  for (const auto& [parameter, values] : mismatch_and_noise.parameters) varied.push_back(parameter);
  return std::tuple(batch_key(point.simulation), point.orbit_unit().model, varied,
                    mismatch_and_noise.noise.empty(), point.averaging.time, point.averaging.tolerance,
                    point.averaging.max_step);
}

class JobLister {
 public:
  JobLister(std::span<const SweepPoint> points, std::size_t part, int threads,
            const std::function<bool(JobKind, RunAddress)>& is_wanted)
      : points_(points), part_(part), threads_(threads), is_wanted_(is_wanted) {}

  /// Points with equal keys can share a job.
  template <class KeyOf>
  void add(JobKind kind, const KeyOf& key_of) {
    Indices needed = all_indices(points_.size());
    std::erase_if(needed, [&](std::size_t k) { return !needs_job(points_[k], kind); });
    for (const Indices& group : group_by(needed, [&](std::size_t k) { return key_of(points_[k]); }))
      add_group(kind, group);
  }

  std::vector<Job> take() { return std::move(jobs_); }

 private:
  void add_group(JobKind kind, const Indices& group) {
    std::vector<RunAddress> runs;
    for (const std::size_t k : group) {
      for (std::size_t run = 0; run < (kind == JobKind::simulation ? points_[k].runs : 1); ++run) {
        if (is_wanted_(kind, {part_ + k, run})) runs.push_back({part_ + k, run});
      }
    }
    const bool fills_lanes = kind != JobKind::theory && kind != JobKind::thresholds;
    const std::size_t values = values_per_run(points_[group[0]].simulation);
    const std::size_t widest = batch_size(runs.size(), values, threads_);
    for (std::span<const RunAddress> rest = runs; !rest.empty();) {
      const auto batch =
          rest.first(fills_lanes ? std::min(widest, batch_size(rest.size(), values, 1)) : rest.size());
      jobs_.push_back({kind, part_, {batch.begin(), batch.end()}});
      rest = rest.subspan(batch.size());
    }
  }

  std::span<const SweepPoint> points_;
  std::size_t part_;
  int threads_;
  const std::function<bool(JobKind, RunAddress)>& is_wanted_;
  std::vector<Job> jobs_;
};

}  // namespace

std::vector<Job> list_jobs(std::span<const SweepPoint> points, std::size_t part, int threads,
                           const std::function<bool(JobKind, RunAddress)>& is_wanted) {
  JobLister lister(points, part, threads, is_wanted);
  const auto theory_on_network = [](const SweepPoint& point) {
    return std::tuple(theory_key(point), point.network, point.measures_thresholds);
  };
  lister.add(JobKind::theory, theory_on_network);
  lister.add(JobKind::thresholds, theory_on_network);
  lister.add(JobKind::exponent, [](const SweepPoint& point) {
    return std::tuple(point.synchronous, point.network, point.averaging);
  });
  lister.add(JobKind::response, response_key);
  lister.add(JobKind::simulation, [](const SweepPoint& point) { return batch_key(point.simulation); });
  return lister.take();
}

double job_cost(const Job& job, const SweepPoint& point) {
  const Simulation& simulation = point.simulation;
  const bool is_map = simulation.unit.model->is_map;
  const double tangent_evaluations = (is_map ? 2 : 100) * point.averaging.time;
  const std::size_t runs = job.runs.size();
  switch (job.kind) {
    case JobKind::theory:
      return (3 + static_cast<double>(runs) / 8) * point.averaging.time * (is_map ? 1e3 : 2e4);
    case JobKind::thresholds: return 8 * tangent_evaluations * evaluation_cost(simulation, max_lanes);
    case JobKind::exponent: return tangent_evaluations * evaluation_cost(simulation, runs);
    case JobKind::response: return 2 * tangent_evaluations * evaluation_cost(simulation, runs);
    default:
      return evaluations_per_time(simulation) * simulation.sampling.duration *
             evaluation_cost(simulation, runs);
  }
}

}  // namespace syncscape
