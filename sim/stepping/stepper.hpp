// Moves a batch through time. Each lane has its own clock, and no lane affects another.
#pragma once

#include <functional>
#include <memory>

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
  /// For an adaptive method: an error that is always tolerated, for each value. It must outlive the stepper.
  const Buffer* allowance = nullptr;
  std::size_t orbit_variables = SIZE_MAX;  ///< those after them are tangents, which cannot escape
};

class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Tries one step in every lane that has not failed or reached `until`. False if there was no such lane.
  virtual bool advance(double until) = 0;

  /// The state at a fraction of each lane's last step. For one run of one node, an adaptive method gives it
  /// at each of the first eight fractions.
  virtual const Buffer& state_within(const LaneValues& fractions) = 0;

  /// The state at each lane's own time.
  const Buffer& state();

  /// Goes on from a state that `change` has altered.
  void change_state(const std::function<void(Buffer&)>& change);

  /// For a batch of one run: undoes the last step, and goes on with one a quarter as long.
  /// False, and nothing is undone, if the method cannot shorten the step any further.
  virtual bool retake() { return false; }

  /// For an adaptive method, the rates of state().
  virtual const Buffer* rates() { return nullptr; }

  /// The whole periods that variables on a circle had lost when the last step began.
  const Buffer& turns() const { return turns_; }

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
  virtual void restart() = 0;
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
};

/// The field must outlive the stepper.
std::unique_ptr<Stepper> make_stepper(const Unit& unit, const Stepping& stepping, VectorField& field,
                                      StepperStart start);

std::unique_ptr<Stepper> make_map_stepper(bool dither, VectorField& field, StepperStart start);

}  // namespace syncscape
