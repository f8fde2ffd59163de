// Gives a point's open keys the values that suit its unit. docs/scales.md states the rules.
#pragma once

#include "app/scenario/sweep_point.hpp"
#include "sim/runs/unit_scales.hpp"

namespace syncscape {

/// The scales are those of the point's orbit_unit. Warns at once of a run that is far too long for them.
/// `pulse_step` is the longest step that meets every pulse of the drive; infinite without pulses, or if
/// time.max_step is given.
void fit_point(const UnitScales& scales, double pulse_step, SweepPoint& point);

}  // namespace syncscape
