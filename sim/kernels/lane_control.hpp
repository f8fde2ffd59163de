// What the kernels keep for each lane to control its steps.
#pragma once

#include <bit>
#include <limits>

#include "sim/kernels/lanes.hpp"

namespace syncscape {

/// A bit for each lane.
using LaneSet = std::uint32_t;

inline LaneSet first_lanes(std::size_t count) {
  return static_cast<LaneSet>((std::uint64_t{1} << count) - 1);
}

/// Calls visit(lane) in rising order.
void for_lanes(LaneSet lanes, const auto& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(static_cast<std::size_t>(std::countr_zero(lanes)));
}

struct Clocks {
  LaneValues time{};
  LaneValues began{};    ///< the last step
  LaneValues step{};     ///< the length of that; 0 in a lane that made none
  LaneValues until{};    ///< no step goes beyond it
  LaneValues is_live{};  ///< 0 in a lane that is idle or has failed, and otherwise 1
};

/// The share of the longest step that the last error seems to allow, which is tried next.
inline constexpr double usual_safety = 0.82;

/// Of an adaptive run. Counts and truths are held as numbers.
struct StepControl {
  LaneValues next_step{};
  LaneValues safety{};
  LaneValues last_ratio{};    ///< of the last step that passed
  LaneValues rejections{};    ///< in a row
  LaneValues forced_steps{};  ///< since the steps were last of an ordinary length
  LaneValues closes_in{};     ///< on a switch, by steps that were retaken
};

struct StepRules {
  std::size_t lanes;
  double max_step;
  double span;  ///< from the start of the run to its end
  int order;
};

/// Larger values count as unbounded, which leaves room to square them.
inline constexpr double largest_value = 1e150;
inline constexpr double most_forced_steps = 2000;

struct BegunSteps {
  LaneSet running = 0;
  LaneSet troubled = 0;  ///< by many rejections, or by a step that the clock can hardly tell
};

struct DecidedSteps {
  LaneSet rejected = 0;
  /// An accepted step went past the largest value, steps were forced too often, or the next would not move
  /// the clock.
  LaneSet failed = 0;
};

/// Of tangents that cover each step of an orbit in a number of equal parts, which is a power of two.
struct TangentLanes {
  LaneValues size{};       ///< 0 or NaN once the tangent has vanished or failed
  LaneValues doublings{};  ///< taken out by rescaling
  LaneValues wanted_step{};
  LaneValues parts_taken{};
  LaneValues errors{};      ///< the sum of the estimates of the parts that passed, in tolerances
  LaneValues parts{};       ///< in which it has yet to cover this step; infinite if it need not
  LaneValues rejections{};  ///< in this step
  // Of the attempt in hand:
  LaneValues trial_size{};
  LaneValues trial_doublings{};
  LaneValues worst_ratio{};
  LaneSet covering = 0;  ///< those that have had parts in this step
  LaneSet given_up = 0;  ///< for needing too many parts; whoever reads it clears it
};

/// The size of a tangent is the largest of max_i |v_i| weights[c] over its components c. A part passes if
/// each error, so weighted, is below `tolerance` times that size, before or after the part. A component with
/// a share below 1 is held to that share of the size, or to its own size if that is more.
struct TangentRules {
  Layout layout;
  std::size_t runs;  ///< the lanes from this one on are idle, and repeat the last
  std::size_t root;  ///< the node whose tangent is subtracted from all, if it is one
  double tolerance;
  /// For each of the unit's variables. A complex tangent has each variable twice.
  std::span<const double> weights;
  std::span<const double> shares;
  double step = 0;    ///< of the orbit
  double budget = 0;  ///< of parts taken in all
};

/// The lanes that cover a step in this many parts. If there are none, the parts are infinite.
struct TangentAttempt {
  double parts = std::numeric_limits<double>::infinity();
  LaneSet lanes = 0;
  bool keeps_after =
      false;  ///< all lanes passed the one before, and its `after` must take the place of `kept`
};

/// One part of an attempt to cover a step.
struct TangentPart {
  double* kept;  ///< each lane's tangent at the start of the step, or at its end if the lane has covered it
  const double* before;
  double* after;
  const double* error;
  TangentAttempt attempt;
  bool is_first;
  bool is_last;
};

}  // namespace syncscape
