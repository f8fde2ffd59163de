// The point at which a unit comes to rest, and its linear behaviour there.
#pragma once

#include <optional>

#include "sim/runs/unit_slopes.hpp"

namespace syncscape {

/// Follows the linearized equations to their end, again and again. That is Newton's method, but it finds only
/// stable points, and it keeps conserved quantities. A variable that ends far below its `peak` ends at 0, and
/// one whose peak is 0 stays there.
std::optional<std::vector<double>> find_rest(const UnitSlopes& slopes, std::vector<double> state, double time,
                                             std::span<const double> peaks);

/// The largest exponent at a point of rest, free variables aside. It is 0 where a quantity is conserved.
double exponent_at_rest(const UnitSlopes& slopes, std::span<const double> rest, double time);

/// The standard deviation of each variable about a stable point of rest, under additive noise.
std::vector<double> spread_at_rest(const UnitSlopes& slopes, std::span<const double> rest,
                                   std::span<const double> noise);

/// How far one variable must move from a point before a slope of F changes by half; 0 if none ever does.
double linear_reach(const UnitSlopes& slopes, std::vector<double> point, std::size_t variable);

}  // namespace syncscape
