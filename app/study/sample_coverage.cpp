#include "app/study/sample_coverage.hpp"

#include "sim/runs/error_series.hpp"

namespace syncscape {

void SampleCoverage::add(const SampleBlock& block) {
  const Simulation& simulation = points_[block.run.point - part_].simulation;
  const std::size_t width =
      block.holds_states ? simulation.network->nodes() * simulation.unit.model->dimension() : 1;
  std::size_t& unbroken = unbroken_[{block.run, block.holds_states}];
  if (block.first <= unbroken) unbroken = std::max(unbroken, block.first + block.values.size() / width);
}

std::vector<RunAddress> SampleCoverage::incomplete_runs(const JobResults& results) const {
  std::vector<RunAddress> incomplete;
  for (std::size_t k = 0; k < points_.size() && (plan_.stores_error || plan_.stores_states); ++k) {
    for (RunAddress run{part_ + k}; run.run < points_[k].runs; ++run.run) {
      if (!results.has(JobKind::simulation, run)) continue;
      const auto summary = results.get<RunSummary>(JobKind::simulation, run);
      const std::size_t taken = summary.failure ? summary.samples : points_[k].simulation.sampling.count();
      const auto lacks = [&](bool states) {
        const auto found = unbroken_.find({run, states});
        return (found != unbroken_.end() ? found->second : 0) < taken;
      };
      if ((plan_.stores_error && lacks(false)) || (plan_.stores_states && lacks(true)))
        incomplete.push_back(run);
    }
  }
  return incomplete;
}

}  // namespace syncscape
