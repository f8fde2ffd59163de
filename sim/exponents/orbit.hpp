// The orbit of the lone unit, which is that of the synchronous state, and its Jacobians.
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/exponents/linearization.hpp"
#include "sim/stepping/stepper.hpp"

namespace syncscape {

/// Runs eight equal copies of the unit, so that one vector operation serves all the stages of a tangent's
/// step.
class Orbit {
 public:
  /// Spends the transient.
  Orbit(const Unit& unit, const Linearization& linearization, const Averaging& averaging, double end);

  /// Takes one step. False once the orbit has reached `until`, or has failed.
  bool advance(double until);

  double time() const { return stepper_->time(0); }
  double step() const { return time() - stepper_->began(0); }
  const Failure& failure() const { return stepper_->failure(0); }

  /// The linearization's entries as [entry][8], at the dopri5 stages of one of `parts` equal parts of the
  /// last step. For a map the first stage is all there is.
  const double* entries(std::size_t part, std::size_t parts);

  void archive(Archive& io) { io(*stepper_); }

 private:
  Layout layout_;
  VectorField field_;
  std::unique_ptr<Stepper> stepper_;
  ProgramRunner program_;
  Buffer entries_;
  LaneValues stage_times_{};
};

}  // namespace syncscape
