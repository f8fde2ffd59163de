#include "sim/stepping/step_judge.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace syncscape {

StepJudge::StepJudge(double tolerance, VectorField& field, const Buffer& start, const Buffer* allowance)
    : field_(field),
      allowance_(allowance),
      peaks_(field.layout().components),
      moves_(peaks_.size()),
      // Without the test of differences, those that should die out would linger at the tolerance.
      tolerance_{
          .relative = tolerance,
          .differences = std::sqrt(tolerance),
          .periods = field.model().periods,
          .wraps = field.model().wraps,
          .peaks = peaks_,
          .moves = moves_,
          // A step moves a sine by about twice the fifth root of the tolerance, as a share of its height.
          .move_factor = 2 * std::pow(tolerance, -0.2),
          .least_share = std::clamp(1e-13 / tolerance, 1e-5, 1.0)} {
  const Layout& layout = field.layout();
  for (std::size_t component = 0; component < layout.components; ++component)
    kernels().largest({1, layout.nodes, layout.lanes}, &start[component * layout.stride()],
                      peaks_[component]);
}

void StepJudge::measure(const StepValues& step, const double* coarse_error, StepError& judged) {
  const Layout& layout = field_.layout();
  if (coarse_error == nullptr) return kernels_.judge_step(layout, step, tolerance_, judged);
  StepError coarse;
  kernels_.judge_step(layout, {step.before, step.after, coarse_error}, tolerance_, coarse);
  kernels_.judge_step(layout, step, tolerance_, judged);
  for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
    // Of DOP853's estimates, e_5² / √(e_5² + e_3² / 100) goes as the step to the power 8.
    const double fine = judged.ratio[lane];
    const double excess = 0.1 * coarse.ratio[lane] / fine;
    if (fine > 0) judged.ratio.set(layout.lanes, lane, fine / std::sqrt(1 + excess * excess));
  }
}

void StepJudge::judge(const StepValues& step, const double* coarse_error, const LaneValues& length,
                      LaneSet suspects, StepError& judged) {
  tolerance_.slack = allowance_ != nullptr ? allowance_->data() : nullptr;
  measure(step, coarse_error, judged);
  suspects |= held_by_rounding_;
  if (suspects == 0) return;

  find_slack(step.before, length);
  tolerance_.slack = slack_.data();
  StepError lenient;
  measure(step, coarse_error, lenient);
  for_lanes(suspects, [&](std::size_t lane) {
    if (judged.ratio[lane] > 0.01 && lenient.ratio[lane] < judged.ratio[lane] / 2)
      held_by_rounding_ |= LaneSet{1} << lane;
    judged.ratio.set(field_.layout().lanes, lane, lenient.ratio[lane]);
  });
}

void StepJudge::find_slack(const double* before, const LaneValues& length) {
  // The weights of an error estimate add up to about this much, without their signs.
  constexpr double roundings = 4 * std::numeric_limits<double>::epsilon();
  field_.bound_rounding(before, length, Rounded::state_and_time, bounds_);
  LaneValues scale;
  for (std::size_t i = 0; i < max_lanes; ++i) scale[i] = roundings * length[i];
  if (allowance_ != nullptr) {
    slack_ = *allowance_;
  } else {
    slack_.assign(field_.layout().size(), 0);
  }
  kernels_.add_scaled(scale, bounds_.data(), field_.layout().size(), slack_.data());
}

void StepJudge::archive(LaneArchive& of_lane) {
  of_lane(peaks_, moves_);
  bool is_held = (held_by_rounding_ >> of_lane.lane & 1U) != 0;
  of_lane.io(is_held);
  held_by_rounding_ |= LaneSet{is_held} << of_lane.lane;
}

void StepJudge::forget() {
  held_by_rounding_ = 0;
  for (auto* memory : {&peaks_, &moves_}) {
    for (LaneValues& values : *memory) {
      for (double& value : values) value *= 0.75;
    }
  }
}

}  // namespace syncscape
