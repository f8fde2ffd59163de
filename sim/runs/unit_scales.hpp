// A lone unit's own scales, from a short pilot run. docs/scales.md describes them.
//
// No quantity of the unit is compared with anything but another of its own. So rescaling time or a variable
// rescales what is found, and changes nothing else.
#pragma once

#include "sim/stepping/simulation.hpp"

namespace syncscape {

/// The pilot keeps dense Jacobians, so a larger unit gets none.
inline constexpr std::size_t most_pilot_variables = 100;

/// NaN stands for what the unit does not have. A phase that only turns has no time of its own.
struct UnitScales {
  std::vector<VariableScale> variables;  ///< empty if there was no pilot
  bool diverges = false;
  std::vector<double> rest;  ///< the point at which it rests, if it does
  /// Its standard deviation, summed in squares over the variables like σ_x; 0 at rest.
  double spread = not_a_number;

  double quick_time = not_a_number;     ///< the shortest cycle; at rest, 2π over the fastest rate
  double slow_time = not_a_number;      ///< the longest cycle; at rest, the time of the slowest decay
  double settling_time = not_a_number;  ///< from the box to the attractor
  double stride = not_a_number;         ///< the mean step of an adaptive method, which sets the cost of time
  double rate = 0;                      ///< the usual size of the largest eigenvalue of DF
  double gain = 0;  ///< the rate that a unit of a adds: the size of DH, in the variables' own sizes
  /// DF and DH by columns: at the point of rest, or else the usual size of each entry.
  std::vector<double> unit_slopes;
  std::vector<double> signal_slopes;
};

/// It depends on neither the unit's transient nor a seed.
UnitScales find_unit_scales(const Unit& unit, double max_step = infinity);

/// By how much a mode of this |a| can change faster than the lone unit. Where a position drives a velocity,
/// that grows as √a.
double coupling_rate(const UnitScales& scales, double a);

/// For a unit at rest: the standard deviation that noise gives each variable of the lone unit. Otherwise 0.
std::vector<double> spreads_under_noise(const Unit& unit, const UnitScales& scales,
                                        std::span<const double> noise);

}  // namespace syncscape
