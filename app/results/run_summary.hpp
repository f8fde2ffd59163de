#pragma once

#include "app/study/study.hpp"

namespace syncscape {

/// What `run` prints: measured beside predicted, or a table with a row for each point of a sweep.
std::string run_summary(const Plan& plan, std::span<const PointResult> results);

}  // namespace syncscape
