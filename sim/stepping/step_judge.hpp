// Decides whether a step is accurate enough, by no scale but each variable's own.
//
// Relative accuracy cannot be had of a variable whose rate is mostly rounding, such as a velocity at rest. So
// now and then, and whenever a lane is in trouble, the judge bounds the rounding of the rates. A lane that it
// holds back is allowed that much error from then on.
#pragma once

#include "sim/field/vector_field.hpp"
#include "support/archive.hpp"

namespace syncscape {

class StepJudge {
 public:
  /// `allowance`, if not null, holds for each value an error that is always tolerated.
  StepJudge(double tolerance, VectorField& field, const Buffer& start, const Buffer* allowance);

  /// It looks for rounding in the `suspects`. `coarse_error` is a second estimate, or null.
  void judge(const StepValues& step, const double* coarse_error, const LaneValues& length, LaneSet suspects,
             StepError& judged);

  /// Lets the peaks fade, so that a start far from the attractor is forgotten. Lanes that rounding holds back
  /// must show it anew.
  void forget();

  double tolerance() const { return tolerance_.relative; }
  /// The largest size that a variable has had of late, at any node.
  const LaneValues& peak(std::size_t variable) const { return peaks_[variable]; }

  void archive(LaneArchive& of_lane);

 private:
  void measure(const StepValues& step, const double* coarse_error, StepError& judged);
  void find_slack(const double* before, const LaneValues& length);

  VectorField& field_;
  const Buffer* allowance_;
  std::vector<LaneValues> peaks_;
  std::vector<LaneValues> moves_;
  Tolerance tolerance_;
  Buffer bounds_;
  Buffer slack_;
  LaneSet held_by_rounding_ = 0;
  const Kernels& kernels_ = kernels();
};

}  // namespace syncscape
