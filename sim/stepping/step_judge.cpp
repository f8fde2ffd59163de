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

void StepJudge::judge(const StepEnds& ends, std::uint32_t suspects, const Measure& measure,
                      StepError& judged) {
  tolerance_.slack = allowance_ != nullptr ? allowance_->data() : nullptr;
  measure(tolerance_, judged);
  suspects |= held_by_rounding_;
  if (suspects == 0) return;

  find_slack(ends);
  tolerance_.slack = slack_.data();
  StepError lenient;
  measure(tolerance_, lenient);
  for (std::size_t lane = 0; lane < field_.layout().lanes; ++lane) {
    if ((suspects >> lane & 1U) == 0) continue;
    if (judged.ratio[lane] > 0.01 && lenient.ratio[lane] < judged.ratio[lane] / 2)
      held_by_rounding_ |= 1U << lane;
    judged.ratio[lane] = lenient.ratio[lane];
  }
}

void StepJudge::find_slack(const StepEnds& ends) {
  // The weights of an error estimate add up to about this much, without their signs.
  constexpr double roundings = 4 * std::numeric_limits<double>::epsilon();
  field_.bound_rounding(ends.before.data(), ends.step, Rounded::state_and_time, slack_);
  const std::size_t stride = field_.layout().stride();
  for (std::size_t first = 0; first < field_.layout().size(); first += stride) {
    for (std::size_t i = 0; i < stride; ++i) {
      slack_[first + i] *= roundings * ends.step[i % max_lanes];
      if (allowance_ != nullptr) slack_[first + i] += (*allowance_)[first + i];
    }
  }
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
