// Runs the passes of a step on a batch, with a step size for each lane. Step control is not done here.
#pragma once

#include <algorithm>
#include <utility>

#include "sim/stepping/noise.hpp"
#include "sim/stepping/step_passes.hpp"

namespace syncscape {

/// The two ends of a step.
struct StepEnds {
  explicit StepEnds(const Layout& layout)
      : before(layout.buffer()), rates_before(before), after(before), rates_after(before), error(before) {}

  /// Makes the end of one step the start of the next.
  void move_on() {
    std::swap(before, after);
    std::swap(rates_before, rates_after);
  }

  Buffer before;
  Buffer rates_before;
  Buffer after;
  Buffer rates_after;
  Buffer error;  ///< if the method estimates it; a step overwrites it in any case
};

class StepRunner {
 public:
  /// The passes are of the field, which must outlive this.
  StepRunner(StepPasses passes, VectorField& field);

  const StepPasses& passes() const { return passes_; }

  /// For StepUse::kicked. The noise must outlive this.
  void take_kicks_from(const Noise& noise);

  /// Fills in all that comes after the step, and leaves the field at the time of its end.
  void step(StepEnds& ends, const Clocks& clocks);

  /// For StepUse::tangent. It fills in the state after the step and the error, and uses the rates as scratch.
  /// See VectorField::take_stage_parameters for `entries`.
  void step_tangents(const Buffer& before, double step, const double* entries, StepEnds& ends) {
    arrays_[stage_inputs_array] = entries;
    arrays_[before_array] = before.data();
    arrays_[rates_before_array] = ends.rates_before.data();
    arrays_[after_array] = ends.after.data();
    arrays_[rates_after_array] = ends.rates_after.data();
    arrays_[error_array] = ends.error.data();
    if (std::exchange(tangent_step_, step) != step)
      std::ranges::transform(passes_.weights, step_weights_.begin(),
                             [&](double weight) { return step * weight; });
    for (FieldPass& pass : passes_.step) field_.run(pass, arrays_);
  }

  /// For lone nodes: the next steps need serve only these lanes, of which there is at least one.
  void limit_to(LaneSet lanes) {
    for (FieldPass& pass : passes_.step) {
      pass.begin = std::countr_zero(lanes);
      pass.end = std::bit_width(lanes);
    }
  }

  /// The second estimate of the last step's error, or null if the method has none.
  const double* coarse_error() const { return passes_.has_coarse_error ? stages_.data() : nullptr; }

  /// For StepUse::sampled. Overwrites the error with the state at a fraction of each wanted lane's last step.
  void interpolate(StepEnds& ends, const Clocks& clocks, const LaneValues& fractions, LaneSet wanted);

  /// See Stepper::states_within. The states last until the next call for that lane.
  const double* interpolate_lane(std::size_t lane, const double* weights);

 private:
  void run(std::span<FieldPass> passes, const Clocks& clocks);
  void set_time(const Clocks& clocks, double fraction);

  VectorField& field_;
  StepPasses passes_;
  Buffer stages_;
  Buffer dense_weights_;
  Buffer lane_states_;
  Buffer step_weights_;  ///< see StepPasses::weights
  Arrays arrays_;
  Arrays lane_arrays_{};
  double tangent_step_ = 0;
  bool has_dense_stages_ = false;
};

}  // namespace syncscape
