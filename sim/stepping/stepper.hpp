// Moves a batch through time. Each lane has its own clock, and no lane affects another.
#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "sim/field/vector_field.hpp"
#include "sim/stepping/failure.hpp"
#include "sim/stepping/noise.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/archive.hpp"

namespace syncscape {

struct StepperStart {
  Buffer state;
  double time = 0;
  double end = 0;        ///< the latest time that will be asked for
  std::size_t runs = 1;  ///< the lanes from this one on are idle
  std::array<std::uint64_t, max_lanes> dither_keys{};
  std::vector<NoiseSource> noise;  ///< for each run
  /// For an adaptive method: the share by which each lane shortens its steps. Different ones let chaos part
  /// runs that start alike.
  std::array<double, max_lanes> caution{};
  /// For an adaptive method: an error that is always tolerated, for each value. It must outlive the stepper.
  const Buffer* allowance = nullptr;
  std::size_t orbit_variables = SIZE_MAX;  ///< those after them are tangents, which cannot escape
};

class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Tries one step in every lane that has not failed or reached `until`. False if there was no such lane.
  bool advance(double until) {
    if (std::exchange(common_aim_, until) != until) clocks_.until.fill(until);
    return advance();
  }

  /// The same, towards each lane's own aim. Only an adaptive method can have different ones.
  virtual bool advance() = 0;
  void aim(std::size_t lane, double until) {
    if (clocks_.until[lane] == until) return;
    clocks_.until.set(layout_.lanes, lane, until);
    common_aim_ = not_a_number;
  }

  /// The state at a fraction of each wanted lane's last step.
  virtual const Buffer& state_within(const LaneValues& fractions, LaneSet wanted) = 0;

  /// For one node and dopri5: one lane's state at eight places of its last step, as [variable][8]. The
  /// weights are the w of Tableau::dense_terms, as [stage][8]. A map gives the state before the step.
  virtual const double* states_within(std::size_t /*lane*/, const double* /*weights*/) {
    return state_within({}, 1).data();
  }

  /// The state at each lane's own time.
  const Buffer& state();

  /// Goes on from a state that `change` has altered, in these lanes only.
  void change_state(const std::function<void(Buffer&)>& change, LaneSet lanes = ~LaneSet{0});

  /// Undoes the lane's last step, and goes on with one a quarter as long.
  /// False, and nothing is undone, if the method cannot shorten the step any further.
  virtual bool retake(std::size_t /*lane*/) { return false; }

  /// For an adaptive method, the rates of state().
  virtual const Buffer* rates() { return nullptr; }

  /// The whole periods that variables on a circle had lost when the last step began.
  const Buffer& turns() const { return turns_; }

  const Layout& layout() const { return layout_; }
  const Clocks& clocks() const { return clocks_; }
  double time(std::size_t lane) const { return clocks_.time[lane]; }
  /// The time at which the lane's last step began.
  double began(std::size_t lane) const { return clocks_.began[lane]; }
  /// Those that have neither failed nor reached `until`.
  LaneSet running(double until) const;
  const Failure& failure(std::size_t lane) const { return failures_[lane]; }
  void fail(std::size_t lane, FailureKind kind);
  /// Tells how large a lone unit's variables are, so that a run which leaves them far behind can end early.
  virtual void expect_scales(std::size_t /*lane*/, std::span<const VariableScale> /*scales*/) {}
  /// The fastest rate of decay, if it and not the tolerance has held the lane to very many steps; else 0.
  virtual double stiff_rate(std::size_t /*lane*/) const { return 0; }

  /// All that the next step depends on. The last one can then no longer be sampled.
  void archive(Archive& io);
  /// The same for one lane. Lanes of one stepper can be restored into any lanes of another.
  void archive_lane(Archive& io, std::size_t lane);

 protected:
  Stepper(VectorField& field, const StepperStart& start);

  /// For steppers whose lanes keep one clock.
  void move_clocks(double time);
  void fail_lanes_not_finite(const Buffer& state);
  /// Brings variables on a circle into their range. A flow with plain differences is left to run on.
  void reduce(Buffer& state);

  virtual Buffer& latest_state() = 0;
  /// Recomputes the rates that are kept for the next step.
  virtual void restart(LaneSet lanes) = 0;
  virtual void archive_method(LaneArchive& lane) = 0;

  VectorField& field_;
  const Layout layout_;
  const std::size_t runs_;
  const double end_;
  const Kernels& kernels_ = kernels();
  Clocks clocks_;
  LaneSet live_;
  std::array<Failure, max_lanes> failures_{};
  Buffer turns_;

 private:
  double common_aim_ = not_a_number;  ///< if all lanes are known to have it
};

/// The field must outlive the stepper.
std::unique_ptr<Stepper> make_stepper(const Unit& unit, const Stepping& stepping, VectorField& field,
                                      StepperStart start);

std::unique_ptr<Stepper> make_map_stepper(bool dither, VectorField& field, StepperStart start);

}  // namespace syncscape
