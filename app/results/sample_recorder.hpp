// Streams time series into a result, a chunk at a time.
#pragma once

#include "app/results/hdf5_file.hpp"
#include "app/study/study.hpp"

namespace syncscape {

/// Adds the axes and arrays of the series that the plan stores; `point` and `node` must exist. The file and
/// the plan must outlive the factory.
RecorderFactory record_samples(Hdf5File& file, const Plan& plan);

}  // namespace syncscape
