// The settings that only a simulation needs.
#pragma once

#include "app/scenario/settings.hpp"
#include "app/scenario/sweep_point.hpp"

namespace syncscape {

/// The strength, mismatch, noise and the start. The point must have its unit and its network.
void read_dynamics(Settings& settings, SweepPoint& point);

/// Reads the rest, after read_dynamics.
void read_run(Settings& settings, SweepPoint& point);

}  // namespace syncscape
