// Tries harder where a witness objects to an exponent, and takes its value away if that does not help.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "sim/exponents/exponent.hpp"
#include "support/checkpointer.hpp"

namespace syncscape {

/// One way of taking an average.
struct Attempt {
  int tightenings = 0;
  int postponements = 0;
  double origin = 0;          ///< the time at which the alignment begins
  std::vector<double> start;  ///< the state then, as [node][variable]; empty for the scenario's own

  /// With this attempt's tolerance.
  Averaging tightened(Averaging averaging) const;
  /// The time at which an alignment ends that would last this long at the first attempt.
  double alignment_end(double alignment) const;

  void archive(auto& io) { io(tightenings, postponements, origin, start); }
};

/// What an attempt found, with the cheap witnesses heard.
struct Averages {
  std::vector<Exponent> exponents;
  double end = 0;
  std::vector<double> last_state;
  std::vector<double> weights;  ///< see VariableScales
};

struct RetryPlan {
  std::size_t count;  ///< of exponents
  Averaging averaging;
  bool is_map;
  /// The exponents stand and fall together, as those of a spectrum do. Otherwise none affects another.
  bool is_joint;
  /// Takes the averages that have these numbers again.
  std::function<Averages(const Attempt&, std::span<const std::size_t>, Checkpointer)> average;
  /// The exponent of this number from two nearby orbits that go on from those averages; NaN if there are
  /// none.
  std::function<Exponent(std::size_t, const Averages&, const Averaging&)> from_nearby_orbits;
};

/// Makes the first attempt at all averages of all plans.
using FirstAttempt = std::function<std::vector<Averages>(Checkpointer)>;

/// The exponents of each plan.
std::vector<std::vector<Exponent>> average_with_retries(std::span<const RetryPlan> plans,
                                                        const FirstAttempt& first, Checkpointer checkpointer);

}  // namespace syncscape
