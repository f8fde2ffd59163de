// The orbit of the lone unit, which is that of the synchronous state, and its Jacobians.
#pragma once

#include <optional>

#include "sim/exponents/cut_watch.hpp"
#include "sim/exponents/exponent.hpp"
#include "sim/exponents/flow_witness.hpp"
#include "sim/exponents/linearization.hpp"
#include "sim/exponents/stage_places.hpp"
#include "sim/exponents/time_switches.hpp"
#include "sim/exponents/underflow_watch.hpp"
#include "sim/stepping/stepper_lane.hpp"

namespace syncscape {

/// Each step is sampled at eight fractions, so that one vector operation serves all the stages of a tangent's
/// step. A step in which a flow's witness misses a switch is taken again, shorter.
class Orbit {
 public:
  /// The lane is at `start`, and its transient lasts until `origin`. The unit must outlive the orbit.
  Orbit(const Unit& unit, const Linearization& linearization, const Averaging& averaging, StepperLane lane,
        std::vector<double> start, double origin);
  Orbit(const Orbit&) = delete;
  Orbit& operator=(const Orbit&) = delete;

  /// False once the orbit has got there, has failed, or has crossed a jump of F.
  bool can_reach(double until) const { return time() < until && obstacle_ == Obstacle::none && !failure(); }

  /// Must follow each attempt of its lane. True if there is a new step, and that is past the transient.
  bool takes_step();

  /// Fixes the units, and counts jumps from now on.
  void start_average();
  bool is_averaging() const { return is_averaging_; }

  double time() const { return lane_.time(); }
  double step() const { return lane_.step(); }
  const Failure& failure() const { return lane_.failure(); }
  std::vector<double> state();

  /// The linearization's entries at the stages of one of `parts` equal parts of the last step, as [entry][8].
  /// `parts` is a power of two. For a map the first stage is all there is. They last until the next call.
  const double* entries(TangentMethod method, std::size_t part, std::size_t parts) {
    const EntryTable& table = tables_[static_cast<std::size_t>(method)][std::countr_zero(parts)];
    return table.step == steps_ ? table.values.data() + part * entries_.size()
                                : find_entries(method, part, parts);
  }

  std::span<const double> weights() const { return scales_.weights(); }
  /// VariableScales::share of each variable, in the last step.
  std::span<const double> shares() const { return shares_; }

  /// The integral of each variable's square over the average so far, in its unit; 0 for one on a circle.
  const std::vector<double>& squares() const { return squares_; }
  /// The steps of the average so far in which a tiny variable changed by a real share of its own size.
  std::size_t tiny_moves() const { return tiny_moves_; }
  /// A map has none.
  const std::optional<FlowWitness>& witness() const { return witness_; }
  /// What the exponent of a tangent leaves out. Without coupling, a jump of the signal does no harm.
  Obstacle obstacle(bool is_coupled) const;

  void archive(Archive& io);

 private:
  /// The entries in all parts of a step, which then serve every batch of tangents.
  struct EntryTable {
    std::size_t step = SIZE_MAX;
    Buffer values;
  };

  const double* find_entries(TangentMethod method, std::size_t part, std::size_t parts);
  void sample(const StagePlaces& places);
  void note_transient();
  bool keeps_step();
  void find_shares();
  void note_step();

  const Model& model_;
  Layout layout_;
  double tolerance_;
  bool reads_time_;
  std::size_t steps_between_looks_;
  VectorField field_;  ///< for the watches
  StepperLane lane_;
  double origin_;
  std::vector<double> last_point_;  ///< of the transient
  const StagePlaces& whole_step_ = stage_places(TangentMethod::plain, 0, 1);
  LaneValues stage_times_{};
  StageFunction entries_;
  std::array<std::array<EntryTable, 64>, 2> tables_;  ///< by method and halvings
  const double* stage_states_ = nullptr;
  bool has_whole_step_ = false;  ///< the times and states are those of the last step's dopri5 stages

  VariableScales scales_;
  std::vector<double> shares_;
  Buffer rounding_;  ///< of the rates, a few steps ago
  std::size_t steps_ = 0;
  std::size_t tiny_moves_ = 0;
  std::optional<FlowWitness> witness_;
  TimeSwitches time_switches_;
  UnderflowWatch underflow_;
  CutWatch cut_;
  bool is_averaging_ = false;
  std::vector<double> squares_;
  Obstacle obstacle_ = Obstacle::none;
  bool signal_jumps_ = false;
};

}  // namespace syncscape
