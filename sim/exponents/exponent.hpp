// A Lyapunov exponent, and how it is averaged.
#pragma once

#include <cmath>
#include <compare>
#include <cstdint>

#include "sim/stepping/failure.hpp"
#include "support/named_fields.hpp"
#include "support/statistics.hpp"

namespace syncscape {

/// What can vouch for an exponent, each a bit. See docs/checks.md.
enum class Witness : std::uint8_t {
  zero_exponent = 1,
  divergence = 2,
  stationarity = 4,
  tighter_tolerance = 8,
  nearby_orbits = 16,
};

/// What no retry can get past. Saved work holds these numbers, so new ones go at the end.
enum class Obstacle : std::uint8_t {
  none,
  jump,       ///< the orbit crosses a jump of F or of the coupling
  cut,        ///< F or H jumps where a variable on a circle starts a new turn
  underflow,  ///< a variable that should recover has fallen out of the range of numbers
};

struct Exponent {
  double value = not_a_number;  ///< −∞ if the tangent vanished
  double se = not_a_number;
  Failure orbit_failure;        ///< why there is no value, if the lone unit diverged
  Failure tangent_failure;      ///< why there is no value otherwise
  std::uint8_t consulted = 0;   ///< the witnesses that were asked
  std::uint8_t objections = 0;  ///< those that objected, which is a third reason to have no value
  Obstacle obstacle = Obstacle::none;

  void archive(auto& io) { io(value, se, orbit_failure, tangent_failure, consulted, objections, obstacle); }

  bool has_consulted(Witness witness) const { return (consulted & static_cast<unsigned>(witness)) != 0; }
  bool is_doubted_by(Witness witness) const { return (objections & static_cast<unsigned>(witness)) != 0; }
  void hear(Witness witness, bool agrees) {
    consulted |= static_cast<std::uint8_t>(witness);
    if (!agrees) objections |= static_cast<std::uint8_t>(witness);
  }

  /// −1 or 1; or 0 if there is no value, or if it cannot be told from 0. See Averaging::resolution.
  int clear_sign(double resolution) const {
    if (!(std::abs(value) > 2 * std::fmax(se, 0) + resolution)) return 0;
    return value < 0 ? -1 : 1;
  }

  SYNCSCAPE_NAMED_FIELDS(value, se, orbit_failure, tangent_failure, consulted, objections, obstacle)
};

struct Averaging {
  double time = 20000;
  double tolerance = 1e-5;  ///< of the orbit and the tangent
  double max_step = infinity;
  std::uint64_t seed = 1;
  std::uint64_t orbit = 0;  ///< different numbers give independent stretches of the same attractor
  bool is_survey = false;   ///< the values only say where to look, so an unsteady one is not taken again

  /// Spent before averaging, while the tangent turns into the direction that grows fastest.
  double alignment() const { return time / 10; }
  /// A bounded tangent, whose exponent is 0, can seem to have one this large.
  double resolution() const { return 2 / time; }
  auto operator<=>(const Averaging&) const = default;
};

}  // namespace syncscape
