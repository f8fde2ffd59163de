// The time series of a result.
#pragma once

#include "app/results/hdf5_file.hpp"
#include "app/study/findings.hpp"

namespace syncscape {

/// Adds the axes and arrays of the series that the plan stores; `point` and `node` must exist.
void add_series(Hdf5File& file, const Plan& plan);

void store_samples(Hdf5File& file, const Plan& plan, const Point& point, const SampleBlock& block);

}  // namespace syncscape
