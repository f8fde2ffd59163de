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

/// Of each lane's step; see Kernels::judge_step.
struct StepError {
  LaneValues ratio;
  LaneValues size;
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
  static constexpr int order = 5;
  /// It is stable while the step times the fastest rate of decay is below this.
  static constexpr double stable_reach = 3.3;
  static constexpr std::array<double, 6> stage_fractions{0, 0.2, 0.3, 0.8, 8.0 / 9, 1};
  static constexpr std::array<double, 6> stage_weights{35.0 / 384,     0,        500.0 / 1113, 125.0 / 192,
                                                       -2187.0 / 6784, 11.0 / 84};

  DormandPrince(const Layout& layout, int threads, StageRates rates);
  ~DormandPrince();

  /// Fills in the state and the rates after the step.
  void step(StepEnds& ends, Buffer& error);
  static void judge(const Layout& layout, const StepEnds& ends, const Buffer& error,
                    const Tolerance& tolerance, StepError& judged);

  /// Sets entry `position` of the interpolation to the state at `fraction` of the last step.
  void weigh(const StepEnds& ends, std::size_t position, double fraction, Interpolation& interpolation) const;
  /// Points a weighed interpolation at the last step.
  static void prepare_dense_output(const StepEnds& ends, Interpolation& interpolation);

 private:
  struct Stages;
  std::unique_ptr<Stages> stages_;
};

/// Their method of order 8, with a dense output of order 7. It is used like the one above.
class DormandPrince853 {
 public:
  static constexpr int order = 8;
  static constexpr double stable_reach = 6.3;

  DormandPrince853(const Layout& layout, int threads, StageRates rates);
  ~DormandPrince853();

  void step(StepEnds& ends, Buffer& error);
  void judge(const Layout& layout, const StepEnds& ends, const Buffer& error, const Tolerance& tolerance,
             StepError& judged);
  static void weigh(const StepEnds& ends, std::size_t position, double fraction,
                    Interpolation& interpolation);
  /// The first call after a step takes three more stages.
  void prepare_dense_output(const StepEnds& ends, Interpolation& interpolation);

 private:
  struct Stages;
  std::unique_ptr<Stages> stages_;
};

}  // namespace syncscape
