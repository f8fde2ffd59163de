// The error function of one-dimensional maps, for the points of a study.
#pragma once

#include "app/study/groups.hpp"
#include "app/study/study.hpp"

namespace syncscape {

/// These points have one unit and one network, and their exponents have been predicted.
void add_worst_cases(std::span<const Point> points, const Indices& group, std::span<PointResult> results);

}  // namespace syncscape
