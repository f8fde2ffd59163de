// rk4, or Heun's method with additive noise, at one step size.
// Times come from a count of steps, so that they do not drift.
#include <algorithm>
#include <cmath>

#include "sim/stepping/runge_kutta.hpp"
#include "sim/stepping/stepper.hpp"

namespace syncscape {
namespace {

enum class FixedScheme : std::uint8_t { rk4, heun };

class FixedStepper final : public Stepper {
 public:
  FixedStepper(FixedScheme scheme, const Stepping& stepping, VectorField& field, StepperStart start)
      : Stepper(field, start),
        is_heun_(scheme == FixedScheme::heun),
        step_(stepping.step),
        origin_(start.time),
        then_(start.time),
        now_(start.time),
        ends_(layout_),
        noise_(layout_, start.noise),
        method_(layout_, field.threads(), [this](const Buffer& state, Buffer& rates, double fraction) {
          stage(state, rates, fraction);
        }) {
    ends_.after = std::move(start.state);
    stage(ends_.after, ends_.rates_after, 0);
  }

  bool advance(double until) override {
    if (!any_running(until)) return false;
    std::swap(ends_.before, ends_.after);
    std::swap(ends_.rates_before, ends_.rates_after);
    reduce(ends_.before);
    then_ = now_;
    now_ = origin_ + static_cast<double>(++steps_) * step_;
    const bool overshoots = now_ > until + slack * step_;
    ends_.step.fill(overshoots ? until - then_ : step_);
    if (now_ >= until - slack * step_) {
      origin_ = now_ = until;
      steps_ = 0;
    }
    if (is_heun_) {
      heun_step();
    } else {
      method_.step(ends_);
    }
    move_clocks(now_);
    // A value that is not finite stays so, and an occasional look finds it.
    if (steps_ % 32 == 0) fail_lanes_not_finite(ends_.after);
    return true;
  }

  /// Cubic Hermite interpolation, whose error is of the method's own order.
  const Buffer& state_within(std::span<const double> fractions) override {
    const auto inside = [](double fraction) { return fraction < 1 - slack; };
    if (std::ranges::none_of(fractions, inside)) return ends_.after;
    const double step = ends_.step[0];
    Interpolation cubic{.base = ends_.after.data(),
                        .scale = &ends_.step,
                        .count = 4,
                        .terms = {ends_.before.data(), ends_.after.data(), ends_.rates_before.data(),
                                  ends_.rates_after.data()}};
    for (std::size_t position = 0; position < fractions.size(); ++position) {
      const double done = inside(fractions[position]) ? fractions[position] : 1;
      const double left = 1 - done;
      cubic.weights[0][position] = left * left * (1 + 2 * done) / step;
      cubic.weights[1][position] = -cubic.weights[0][position];
      cubic.weights[2][position] = done * left * left;
      cubic.weights[3][position] = -done * done * left;
    }
    for (std::size_t k = 0; k < cubic.count; ++k) cubic.weights[k].repeat(fractions.size());
    sampled_.resize(ends_.after.size());
    kernels().interpolate(cubic, layout_.size(), sampled_.data());
    return sampled_;
  }

 private:
  Buffer& latest_state() override { return ends_.after; }
  void restart() override { stage(ends_.after, ends_.rates_after, 1); }
  void archive_method(Archive& io) override { io(ends_.rates_after, origin_, now_, steps_, noise_); }

  /// x̃ = x + h f(x) + s ΔW, and then x + h (f(x) + f(x̃)) / 2 + s ΔW with the same ΔW. Odeint has no such
  /// method.
  void heun_step() {
    if (!noise_.is_silent()) noise_.draw(std::sqrt(ends_.step[0]));
    Combination sum{
        ends_.before.data(), &ends_.step, 1, {ends_.rates_before.data(), ends_.rates_after.data()}, {1}};
    for (int pass = 0; pass < 2; ++pass) {
      kernels().combine(sum, 0, layout_.size(), ends_.after.data());
      noise_.add_to(ends_.after);
      restart();
      sum.count = 2;
      sum.coefficients = {0.5, 0.5};
    }
  }

  /// Times closer than this part of a step differ only by rounding.
  static constexpr double slack = 1e-7;

  void stage(const Buffer& state, Buffer& rates, double fraction) {
    if (field_.uses_time()) field_.time().fill(then_ + fraction * ends_.step[0]);
    field_(state, rates);
  }

  bool is_heun_;
  double step_;
  double origin_;
  double then_;
  double now_;
  std::size_t steps_ = 0;
  StepEnds ends_;
  Noise noise_;
  Buffer sampled_;
  ClassicRungeKutta method_;
};

}  // namespace

std::unique_ptr<Stepper> make_rk4_stepper(const Stepping& stepping, VectorField& field, StepperStart start) {
  return std::make_unique<FixedStepper>(FixedScheme::rk4, stepping, field, std::move(start));
}

std::unique_ptr<Stepper> make_heun_stepper(const Stepping& stepping, VectorField& field, StepperStart start) {
  return std::make_unique<FixedStepper>(FixedScheme::heun, stepping, field, std::move(start));
}

}  // namespace syncscape
