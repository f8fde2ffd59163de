// The settings that only a simulation needs.
#pragma once

#include "app/scenario/plan.hpp"

namespace syncscape {

/// The point must have its unit and its network.
void read_run(Settings& settings, Point& point);

}  // namespace syncscape
