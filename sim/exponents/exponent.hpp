// A Lyapunov exponent, and how it is averaged.
#pragma once

#include <cmath>
#include <compare>
#include <cstdint>

#include "sim/stepping/failure.hpp"
#include "support/named_fields.hpp"
#include "support/statistics.hpp"

namespace syncscape {

struct Exponent {
  double value = not_a_number;  ///< −∞ if the tangent vanished
  double se = not_a_number;
  Failure orbit_failure;    ///< why there is no value, if the lone unit diverged
  Failure tangent_failure;  ///< why there is no value otherwise

  void archive(auto& io) { io(value, se, orbit_failure, tangent_failure); }

  /// −1 or 1; or 0 if there is no value, or if it cannot be told from 0. See Averaging::resolution.
  int clear_sign(double resolution) const {
    if (!(std::abs(value) > 2 * std::fmax(se, 0) + resolution)) return 0;
    return value < 0 ? -1 : 1;
  }

  SYNCSCAPE_NAMED_FIELDS(value, se, orbit_failure, tangent_failure)
};

struct Averaging {
  double time = 20000;
  double tolerance = 1e-5;  ///< of the orbit and the tangent
  double max_step = infinity;
  std::uint64_t seed = 1;
  std::uint64_t orbit = 0;  ///< different numbers give independent stretches of the same attractor

  /// Spent before averaging, while the tangent turns into the direction that grows fastest.
  double alignment() const { return time / 10; }
  /// A bounded tangent, whose exponent is 0, can seem to have one this large.
  double resolution() const { return 2 / time; }
  auto operator<=>(const Averaging&) const = default;
};

}  // namespace syncscape
