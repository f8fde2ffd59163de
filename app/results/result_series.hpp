// The time series of a result.
#pragma once

#include "app/results/result.hpp"
#include "app/scenario/plan.hpp"
#include "app/study/job_results.hpp"

namespace syncscape {

/// Adds the axes and arrays of the series that the plan stores; `point` and `node` must exist.
void add_series(ResultWriter& file, const Plan& plan);

void store_samples(ResultWriter& file, const Plan& plan, const SweepPoint& point, const SampleBlock& block);

}  // namespace syncscape
