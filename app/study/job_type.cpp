#include "app/study/job_type.hpp"

#include <algorithm>
#include <stdexcept>

#include "sim/exponents/shared_steps.hpp"
#include "sim/kernels/lanes.hpp"

namespace syncscape {

std::span<const JobType> job_types(Command command) {
  switch (command) {
    case Command::msf: return msf_jobs();
    case Command::lyapunov: return lyapunov_jobs();
    case Command::network: return network_jobs();
    default: return run_jobs();
  }
}

const JobType& find_job_type(Command command, JobKind kind) {
  const std::span<const JobType> types = job_types(command);
  const auto found = std::ranges::find(types, kind, &JobType::kind);
  if (found == types.end()) throw std::logic_error("this command has no such job");
  return *found;
}

std::vector<RunList> side_by_side(const WantedRuns& wanted, const std::vector<RunList>& jobs,
                                  const std::function<bool(const RunList&)>& is_light) {
  std::vector<OrbitSubject> orbits;
  orbits.reserve(jobs.size());
  for (const RunList& job : jobs) {
    const SweepPoint& point = wanted.point_of(job[0]);
    orbits.push_back({is_light(job) ? &point.orbit_unit() : nullptr, point.averaging});
  }
  std::vector<RunList> joined;
  for (const Indices& group : sharing_steps(orbits, wanted.threads)) {
    RunList& runs = joined.emplace_back();
    for (const std::size_t k : group) runs.insert(runs.end(), jobs[k].begin(), jobs[k].end());
  }
  return joined;
}

int own_threads(const JobInput& input) {
  return std::max(1, static_cast<int>(input.threads * input.points.size() / input.plan.points.size()));
}

double evaluation_cost(const Simulation& simulation, std::size_t runs) {
  const Network* network = simulation.network.get();
  const std::size_t values = simulation.unit.model->dimension() * (network != nullptr ? network->nodes() : 1);
  const auto size = static_cast<double>(8 * values + (network != nullptr ? network->links() : 0));
  return 100 + size * (runs == 1 ? 0.3 : 0.1 * static_cast<double>(lanes_for(runs)));
}

double averaging_evaluations(const SweepPoint& point) {
  return (point.simulation.unit.model->is_map ? 2 : 100) * point.averaging.time;
}

double stability_cost(const SweepPoint& point, std::size_t values) {
  return static_cast<double>(values) * point.averaging.time *
         (point.simulation.unit.model->is_map ? 125 : 2500);
}

}  // namespace syncscape
