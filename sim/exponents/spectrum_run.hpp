// One run of a system with its frame of tangents, and what its witnesses add up on the way.
#pragma once

#include <optional>

#include "sim/exponents/carried_flow.hpp"
#include "sim/exponents/cut_watch.hpp"
#include "sim/exponents/retries.hpp"
#include "sim/exponents/tangent_frame.hpp"
#include "sim/exponents/underflow_watch.hpp"
#include "sim/stepping/start.hpp"

namespace syncscape {

class SpectrumRun {
 public:
  /// The simulation has no noise, and must outlive the run. `start` is of the state alone.
  SpectrumRun(const Simulation& simulation, std::size_t count, StepperStart start, int threads);

  /// Takes a few steps and makes the frame orthonormal. False once the run has reached `until`, has failed,
  /// or has met an obstacle.
  bool advance(double until);

  /// Fixes the units, and counts jumps and volumes from now on.
  void start_average();
  bool is_averaging() const { return is_averaging_; }

  double time() const { return stepper_->time(0); }
  const Failure& failure() const { return stepper_->failure(0); }
  Obstacle obstacle() const { return underflow_.has_lost_a_value() ? Obstacle::underflow : obstacle_; }
  const std::vector<double>& log_growth() const { return frame_.log_growth(); }
  std::span<const double> weights() const { return scales_.weights(); }
  /// As [node][variable].
  std::vector<double> state();

  /// For a flow: whether its rates depend on t.
  bool is_driven() const { return own_field_.uses_time(); }
  /// For a flow: the logarithm of its largest rate, in the variables' units.
  double log_speed() const { return std::log(speed_); }
  /// For a flow: the last time at which it was not at rest.
  double last_move() const { return last_move_; }
  /// For a full frame: by how much the volume's rate of growth exceeds the mean divergence, or the mean of
  /// ln |det|. NaN if that is not known.
  double excess_growth() const { return excess_growth_ / compared_time_; }

  void archive(Archive& io);

 private:
  bool step_flow(double until);
  bool step_map(double until);
  void fit_to_state();
  double renew_frame();

  const Simulation& simulation_;
  std::size_t count_;
  Layout base_;  ///< of the state alone
  bool is_full_;
  CutWatch cut_;
  Model model_;
  Layout layout_;
  VectorField field_;
  VectorField own_field_;  ///< of the state alone
  VariableScales scales_;
  TangentFrame frame_;
  std::optional<CarriedFlow> carried_;
  UnderflowWatch underflow_;
  Buffer error_scales_;  ///< for each value of the state, its unit times its share
  Buffer rounding_;
  Buffer allowance_;
  std::unique_ptr<Stepper> stepper_;

  std::size_t rounds_ = 0;
  bool is_averaging_ = false;
  Obstacle obstacle_ = Obstacle::none;
  double speed_ = 0;
  double last_move_ = -infinity;
  double excess_growth_ = 0;
  double compared_time_ = 0;
};

}  // namespace syncscape
