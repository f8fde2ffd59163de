// Times, steps and limits that suit a unit. docs/scales.md states the rules.
//
// Each takes a starting value, and keeps it if it lies in a wide band about what suits. Otherwise it moves by
// a power of ten, or to a round step, so that like points get equal values and can share their work.
#pragma once

#include "sim/runs/unit_scales.hpp"

namespace syncscape {

/// No mode of the coupling has a larger |a|. The bound comes from the nodes' inputs alone.
double coupling_bound(const Network& network, double strength);

/// `coupling` is such a bound, or 0 without a network.
class ScaleFit {
 public:
  ScaleFit(const Model& model, const UnitScales& scales, double coupling);

  double transient(double start) const;
  /// `given_limit` is the largest |a| that the user asks for, or 0.
  double averaging_time(double start, double given_limit) const;
  double msf_limit(double start, double averaging_time) const;

  /// The longest fixed step at which a method of this order is accurate; infinite if nothing limits it.
  double longest_step(int order) const;
  /// The start, unless it is longer than that or far shorter.
  static double step(double start, double longest);

  /// A duration and an interval that suit, each equal to the start if that does.
  Sampling sampling(const Sampling& start) const;
  /// About how many steps an adaptive method takes in this time; 0 if that is not known.
  double steps_in(double time) const;

 private:
  const Model& model_;
  const UnitScales& scales_;
  double coupling_;
  double coupling_rate_;
  // The unit's own times, or those of the coupling if it has none.
  double quick_;
  double slow_;
  double stride_;
};

/// The spread of the start offsets of a variable of this size.
double fitted_spread(double start, double size);

/// The longest step of at most this length that divides the interval.
double dividing_step(double step, double interval);

}  // namespace syncscape
