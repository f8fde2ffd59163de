// Sentences about the unit's own scales, and about what counted as synchronized.
#pragma once

#include "app/results/notes.hpp"

namespace syncscape {

/// Lists the open keys that left their starting values.
void explain_fit(const SweepPoint& point, Notes& notes);

/// Names the given values that do not suit the unit, with better ones.
void explain_unsuited_values(const SweepPoint& point, Notes& notes);

/// Of runs that were still converging, and of runs that ended whole turns apart.
void explain_endings(const SweepPoint& point, const Measured& measured, Notes& notes);

/// "0.01", or "1e-08 of each variable's size".
std::string describe_level(const Simulation& simulation);

/// Why mismatch or noise must keep the error above the level, if that is known; else empty.
std::string why_level_is_missed(const SweepPoint& point, const PointResult& result);

}  // namespace syncscape
