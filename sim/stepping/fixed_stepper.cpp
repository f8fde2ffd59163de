// rk4, or Heun's method with additive noise, at one step size. With noise, x̃ = x + h f(x) + s ΔW, and the
// step ends at x + h (f(x) + f(x̃)) / 2 + s ΔW with the same ΔW.
// Times come from a count of steps, so that they do not drift.
#include <algorithm>
#include <cmath>

#include "sim/stepping/step_runner.hpp"
#include "sim/stepping/stepper.hpp"

namespace syncscape {
namespace {

/// From the arrays before, after, their rates and three weights, to
/// after + w0 (before − after) + w1 rates_before + w2 rates_after.
Pass cubic_pass() {
  using enum Operation;
  PassBuilder pass;
  const Values weights = pass.load({4, Extent::uniform}, 3, 1);
  const Expression after = pass.load({1});
  Expression change = pass.make(multiply, weights[0], pass.make(subtract, pass.load({0}), after));
  change = pass.make(multiply_add, weights[1], pass.load({2}), change);
  change = pass.make(multiply_add, weights[2], pass.load({3}), change);
  pass.store({5}, pass.make(add, after, change));
  return pass.finish();
}

class FixedStepper final : public Stepper {
 public:
  FixedStepper(const Tableau& tableau, const Stepping& stepping, VectorField& field, StepperStart start)
      : Stepper(field, start),
        step_(stepping.step),
        origin_(start.time),
        now_(start.time),
        ends_(layout_),
        noise_(layout_, stepping.method->takes_noise ? start.noise : std::vector<NoiseSource>()),
        method_(build_step_passes(tableau, field, noise_.is_silent() ? StepUse::plain : StepUse::kicked),
                field) {
    method_.take_kicks_from(noise_);
    ends_.after = std::move(start.state);
    restart(live_);
  }

  bool advance() override {
    const double until = clocks_.until[0];
    if (live_ == 0 || now_ >= until) return false;
    ends_.move_on();
    reduce(ends_.before);
    const double then = std::exchange(now_, origin_ + static_cast<double>(++steps_) * step_);
    const double length = now_ > until + slack * step_ ? until - then : step_;
    if (length != clocks_.step[0]) clocks_.step.fill(length);
    if (now_ >= until - slack * step_) {
      origin_ = now_ = until;
      steps_ = 0;
    }
    move_clocks(now_);
    if (!noise_.is_silent()) noise_.draw(std::sqrt(length));
    method_.step(ends_, clocks_);
    // A value that is not finite stays so, and an occasional look finds it.
    if (steps_ % 32 == 0) fail_lanes_not_finite(ends_.after);
    return true;
  }

  /// Cubic Hermite interpolation, whose error is of the method's own order. The live lanes keep one clock,
  /// and so ask for one fraction.
  const Buffer& state_within(const LaneValues& fractions, LaneSet /*wanted*/) override {
    const double done = fractions[std::countr_zero(live_) % max_lanes];
    if (done >= 1 - slack) return ends_.after;
    const double left = 1 - done;
    const double step = clocks_.step[0];
    const std::array weights{left * left * (1 + 2 * done), step * done * left * left,
                             -step * done * done * left};
    ProgramRunner& cubic = cubic_ ? *cubic_ : cubic_.emplace(cubic_pass());
    cubic.run({ends_.before.data(), ends_.after.data(), ends_.rates_before.data(), ends_.rates_after.data(),
               weights.data(), ends_.error.data()},
              0, layout_.size());
    return ends_.error;
  }

 private:
  Buffer& latest_state() override { return ends_.after; }

  void restart(LaneSet /*lanes*/) override {
    field_.time().fill(now_);
    field_(ends_.after, ends_.rates_after);
  }

  void archive_method(LaneArchive& of_lane) override {
    of_lane(ends_.rates_after);
    of_lane.io(origin_, now_, steps_, noise_);
  }

  /// Times closer than this part of a step differ only by rounding.
  static constexpr double slack = 1e-7;

  double step_;
  double origin_;
  double now_;
  std::size_t steps_ = 0;
  StepEnds ends_;
  Noise noise_;
  StepRunner method_;
  std::optional<ProgramRunner> cubic_;
};

}  // namespace

std::unique_ptr<Stepper> make_rk4_stepper(const Stepping& stepping, VectorField& field, StepperStart start) {
  return std::make_unique<FixedStepper>(rk4_tableau(), stepping, field, std::move(start));
}

std::unique_ptr<Stepper> make_heun_stepper(const Stepping& stepping, VectorField& field, StepperStart start) {
  return std::make_unique<FixedStepper>(heun_tableau(), stepping, field, std::move(start));
}

}  // namespace syncscape
