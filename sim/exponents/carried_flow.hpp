// The witnesses of a flow's Lyapunov spectrum, as further variables beside its tangents: a vector that starts
// as the direction of the flow and must stay so, and the integral of the divergence.
#pragma once

#include "sim/exponents/flow_witness.hpp"
#include "sim/exponents/time_switches.hpp"
#include "sim/stepping/stepper_lane.hpp"

namespace syncscape {

/// The variables are x, `count` tangents, the carried vector and, if asked for, each node's part of the
/// integral. With signals, that needs a last parameter: ε̄ Σ_j A_ij.
Model with_witnesses(const Model& model, std::size_t count, bool integrates_divergence);

/// Compares the carried vector with the rates after each step.
class CarriedFlow {
 public:
  /// `field` is that of the state alone. It and the simulation must outlive this.
  CarriedFlow(const Simulation& simulation, VectorField& field, std::size_t count, double tolerance);

  /// Sets the carried vector to the rates.
  void restart(const Buffer& rates, Buffer& values);
  /// Must follow each restart, once the stepper has the new rates.
  void note_slopes(const Buffer& rates);

  enum class Step : std::uint8_t {
    carried,
    retaken,  ///< it had jumped over a switch
    excused,  ///< it holds a kink, or a switch in t, and the vector needs a restart
    jump,
  };
  /// `scales` has for each value of the state its unit times its share; see VariableScales.
  Step look(StepperLane& lane, const Buffer& scales);

  void archive(Archive& io) { io(longest_step_, gaps_, slopes_); }

 private:
  VectorField& field_;
  Layout layout_;
  std::size_t first_;  ///< of the carried vector's values
  double tolerance_;
  TimeSwitches time_switches_;
  double longest_step_ = 0;
  Buffer gaps_;    ///< from the carried vector to the rates, before the step
  Buffer slopes_;  ///< of the carried vector, before the step
  Buffer term_sizes_;
};

}  // namespace syncscape
