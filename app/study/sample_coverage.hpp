// Finds runs whose samples were lost on their way to the store.
#pragma once

#include <map>
#include <span>

#include "app/scenario/plan.hpp"
#include "app/study/job_results.hpp"

namespace syncscape {

/// For one part of a sweep, whose points begin with point `part`. It refers to its arguments.
class SampleCoverage {
 public:
  SampleCoverage(const Plan& plan, std::span<const SweepPoint> points, std::size_t part)
      : plan_(plan), points_(points), part_(part) {}

  /// In the order in which the blocks were stored.
  void add(const SampleBlock& block);

  /// The finished runs that lack some of their samples.
  std::vector<RunAddress> incomplete_runs(const JobResults& results) const;

 private:
  const Plan& plan_;
  std::span<const SweepPoint> points_;
  std::size_t part_;
  std::map<std::pair<RunAddress, bool>, std::size_t>
      unbroken_;  ///< samples from the start, of errors and of states
};

}  // namespace syncscape
