// What a result holds besides its time series. docs/output.md lists the names.
#pragma once

#include "app/results/hdf5_file.hpp"
#include "app/study/study.hpp"

namespace syncscape {

/// The scenario, the sweep, the models and the networks: all that is needed to repeat the study.
void store_inputs(Hdf5File& file, const Plan& plan);

void store_summaries(Hdf5File& file, const Plan& plan, std::span<const PointResult> results);

}  // namespace syncscape
