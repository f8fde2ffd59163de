// Decides whether a step is accurate enough, by no scale but each variable's own.
//
// Relative accuracy cannot be had of a variable whose rate is mostly rounding, such as a velocity at rest. So
// now and then, and whenever a lane is in trouble, the judge bounds the rounding of the rates. A lane that it
// holds back is allowed that much error from then on.
#pragma once

#include "sim/field/vector_field.hpp"
#include "sim/stepping/runge_kutta.hpp"
#include "support/archive.hpp"

namespace syncscape {

class StepJudge {
 public:
  /// Gives the error of the step in hand, by a tolerance.
  using Measure = std::function<void(const Tolerance& tolerance, StepError& judged)>;

  /// `allowance`, if not null, holds for each value an error that is always tolerated.
  StepJudge(double tolerance, VectorField& field, const Buffer& start, const Buffer* allowance);

  /// `suspects` has a bit for each lane in which to look for rounding.
  void judge(const StepEnds& ends, std::uint32_t suspects, const Measure& measure, StepError& judged);

  /// Lets the peaks fade, so that a start far from the attractor is forgotten. Lanes that rounding holds back
  /// must show it anew.
  void forget();

  double tolerance() const { return tolerance_.relative; }
  /// The largest size that a variable has had of late, at any node.
  const LaneValues& peak(std::size_t variable) const { return peaks_[variable]; }

  void archive(Archive& io) { io(peaks_, moves_, held_by_rounding_); }

 private:
  void find_slack(const StepEnds& ends);

  VectorField& field_;
  const Buffer* allowance_;
  std::vector<LaneValues> peaks_;
  std::vector<LaneValues> moves_;
  Tolerance tolerance_;
  Buffer slack_;
  std::uint32_t held_by_rounding_ = 0;  ///< a bit for each lane
};

}  // namespace syncscape
