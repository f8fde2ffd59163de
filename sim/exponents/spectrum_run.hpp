// One run of a system with its frame of tangents, and what its witnesses add up on the way.
#pragma once

#include <optional>

#include "sim/exponents/carried_flow.hpp"
#include "sim/exponents/cut_watch.hpp"
#include "sim/exponents/exponent.hpp"
#include "sim/exponents/tangent_frame.hpp"
#include "sim/exponents/underflow_watch.hpp"
#include "sim/stepping/start.hpp"

namespace syncscape {

class SpectrumRun {
 public:
  /// What the runs of a batch step together.
  struct Shared {
    VectorField& field;  ///< of the state with its tangents and witnesses
    Stepper& stepper;
    Buffer& allowance;  ///< see StepperStart
  };

  /// The simulation has no noise. It and what is shared must outlive the run. The lane has the state alone,
  /// and this adds the frame.
  SpectrumRun(const Simulation& simulation, std::size_t count, const Shared& shared, std::size_t lane,
              int threads);
  SpectrumRun(const SpectrumRun&) = delete;
  SpectrumRun& operator=(const SpectrumRun&) = delete;

  /// False once the run has got there, has failed, or has met an obstacle.
  bool can_reach(double until) const { return time() < until && obstacle_ == Obstacle::none && !failure(); }

  /// A round is a few steps, after which the frame is made orthonormal. This must come before each attempt of
  /// the lane.
  void before_attempt();
  /// True if that has ended a round, as it does at `until`.
  bool after_attempt(double until);

  /// Fixes the units, and counts jumps and volumes from now on.
  void start_average();
  bool is_averaging() const { return is_averaging_; }

  double time() const { return lane_.time(); }
  const Failure& failure() const { return lane_.failure(); }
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
  bool ends_flow_round(CarriedFlow::Step step, double until);
  void end_map_round();
  void fit_to_state();
  double renew_frame();

  const Simulation& simulation_;
  std::size_t count_;
  Layout base_;  ///< of the state alone
  bool is_full_;
  CutWatch cut_;
  VectorField& field_;
  StepperLane lane_;
  VectorField own_field_;  ///< of the state alone
  VariableScales scales_;
  TangentFrame frame_;
  std::optional<CarriedFlow> carried_;
  UnderflowWatch underflow_;
  Buffer error_scales_;  ///< for each value of the state, its unit times its share
  Buffer rounding_;
  Buffer& allowance_;

  std::size_t rounds_ = 0;
  bool is_in_round_ = false;
  double round_began_ = 0;
  std::size_t steps_in_round_ = 0;
  double log_determinant_ = not_a_number;  ///< of a map's step, if that is checked
  bool is_averaging_ = false;
  Obstacle obstacle_ = Obstacle::none;
  double speed_ = 0;
  double last_move_ = -infinity;
  double excess_growth_ = 0;
  double compared_time_ = 0;
};

}  // namespace syncscape
