// Odeint's Runge-Kutta stages on a batch, with a step size for each lane. Step control is not done here.
#pragma once

#include <functional>
#include <memory>

#include "sim/kernels/kernels.hpp"

namespace syncscape {

/// Computes the rates at `fraction` of the way through the step.
using StageRates = std::function<void(const Buffer& state, Buffer& rates, double fraction)>;

/// The two ends of a step.
struct StepEnds {
  explicit StepEnds(const Layout& layout)
      : before(layout.buffer()), rates_before(before), after(before), rates_after(before) {}

  Buffer before;
  Buffer rates_before;
  Buffer after;
  Buffer rates_after;
  LaneValues step{};
};

/// The classical fourth-order method.
class ClassicRungeKutta {
 public:
  ClassicRungeKutta(const Layout& layout, int threads, StageRates rates);
  ~ClassicRungeKutta();

  /// Fills in the state and the rates after the step.
  void step(StepEnds& ends);

 private:
  struct Stages;
  std::unique_ptr<Stages> stages_;
};

/// Dormand and Prince's method of order 5, with an error estimate and a dense output of order 4.
class DormandPrince {
 public:
  static constexpr std::array<double, 6> stage_fractions{0, 0.2, 0.3, 0.8, 8.0 / 9, 1};

  DormandPrince(const Layout& layout, int threads, StageRates rates);
  ~DormandPrince();

  /// Fills in the state and the rates after the step.
  void step(StepEnds& ends, Buffer& error);

  /// Sets entry `position` of the interpolation to the state at `fraction` of the last step.
  void weigh(const StepEnds& ends, std::size_t position, double fraction, Interpolation& interpolation) const;

 private:
  struct Stages;
  std::unique_ptr<Stages> stages_;
};

}  // namespace syncscape
