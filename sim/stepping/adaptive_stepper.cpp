// An embedded Runge-Kutta method with step control in each lane.
//
// Odeint's own control accepts NaN, has no least step and decides once for all lanes. Here a step stays in
// `ends_` until the next one begins, so that it can be sampled; sampling never changes a step. The rates
// after an accepted step serve as the first stage of the next, and a rejected lane gets back its state and
// rates.
#include <algorithm>
#include <cmath>
#include <utility>

#include "models/traits.hpp"
#include "sim/stepping/runge_kutta.hpp"
#include "sim/stepping/stepper.hpp"
#include "sim/stepping/stiffness.hpp"

namespace syncscape {
namespace {

template <class Scheme>
class AdaptiveStepper final : public Stepper {
 public:
  AdaptiveStepper(const Stepping& stepping, VectorField& field, StepperStart start)
      : Stepper(field, start),
        max_step_(stepping.max_step),
        ends_(layout_),
        error_(layout_.buffer()),
        method_(layout_, field.threads(), [this](const Buffer& state, Buffer& rates, double fraction) {
          stage(state, rates, fraction);
        }) {
    ends_.after = std::move(start.state);
    weighed_.fill(not_a_number);
    stage(ends_.after, ends_.rates_after, 0);
    LaneValues size;
    kernels().largest(layout_, ends_.after.data(), size);
    // Without the test of differences, those that should die out would linger at the tolerance.
    tolerance_ = {.relative = stepping.tolerance, .differences = std::sqrt(stepping.tolerance)};
    for (std::size_t lane = 0; lane < layout_.lanes; ++lane) {
      // A model in small units starts small, and its absolute tolerance follows.
      const double unit = size[lane] > 0 ? std::clamp(size[lane], 1e-100, 1.0) : 1;
      tolerance_.absolute[lane] = stepping.tolerance * unit;
      lanes_[lane] = {.next_step = std::min(1e-6 * (end_ - start.time), 1e-4),
                      .usual_size = std::max(1.0, size[lane]),
                      .size = size[lane],
                      .checked_time = start.time};
    }
    tolerance_.absolute.repeat(layout_.lanes);
    const Model& model = field.model();
    if (model.wraps) tolerance_.periods = model.periods;
    const std::vector<bool> position_matters = depends_on_positions(model);
    for (std::size_t variable = 0; variable < model.periods.size(); ++variable) {
      if (model.period(variable) > 0 && position_matters[variable]) watched_phases_.push_back(variable);
    }
  }

  bool advance(double until) override {
    if (!any_running(until)) return false;
    take_back_rejected();
    std::swap(ends_.before, ends_.after);
    std::swap(ends_.rates_before, ends_.rates_after);
    reduce(ends_.before);
    limit_turning();
    began_ = times_;
    for (std::size_t lane = 0; lane < runs_; ++lane) {
      const double step = std::min({lanes_[lane].next_step, max_step_, until - times_[lane]});
      ends_.step[lane] = is_running(lane, until) ? step : 0;
    }
    ends_.step.repeat(layout_.lanes);
    if (field_.uses_time()) began_.repeat(layout_.lanes);
    method_.step(ends_, error_);

    StepError judged;
    method_.judge(layout_, ends_, error_, tolerance_, judged);
    for (std::size_t lane = 0; lane < runs_; ++lane) {
      if (is_running(lane, until)) decide(lane, judged.ratio[lane], judged.size[lane], until);
    }
    if (++attempts_ % attempts_between_probes == 0) probe_stiffness(until);
    return true;
  }

  const Buffer& state_within(std::span<const double> fractions) override {
    bool changed = false;
    for (std::size_t position = 0; position < fractions.size(); ++position) {
      if (std::isnan(fractions[position]) || fractions[position] == weighed_[position]) continue;
      weighed_[position] = fractions[position];
      method_.weigh(ends_, position, fractions[position], interpolation_);
      changed = true;
    }
    for (std::size_t k = 0; changed && k < interpolation_.count; ++k)
      interpolation_.weights[k].repeat(fractions.size());
    method_.prepare_dense_output(ends_, interpolation_);
    kernels().interpolate(interpolation_, layout_.size(), error_.data());
    return error_;
  }

  double stiff_rate(std::size_t lane) const override { return lanes_[lane].stiffness.rate(); }

 private:
  void archive_method(Archive& io) override { io(ends_.rates_after, lanes_, attempts_); }

  Buffer& latest_state() override {
    take_back_rejected();
    return ends_.after;
  }

  void restart() override {
    field_.time() = times_;
    field_.time().repeat(layout_.lanes);
    field_(ends_.after, ends_.rates_after);
  }

  struct Lane {
    double next_step = 0;
    double usual_size = 1;
    double size = 0;
    double checked_time = 0;
    double best_pace = 0;  ///< time gained between two checks
    std::size_t attempts = 0;
    bool rejected = false;  ///< in the last attempt
    bool needs_taking_back = false;
    StiffnessWatch stiffness{Scheme::stable_reach};

    void archive(Archive& io) {
      io(next_step, usual_size, size, checked_time, best_pace, attempts, rejected, stiffness);
    }
  };

  void stage(const Buffer& state, Buffer& rates, double fraction) {
    for (std::size_t i = 0; field_.uses_time() && i < max_lanes; ++i) {
      field_.time()[i] = began_[i] + fraction * ends_.step[i];
    }
    field_(state, rates);
  }

  /// A phase that turns evenly shows no error, and its steps would grow until they skip a pulse.
  void limit_turning() {
    constexpr double steps_a_turn = 32;
    for (const std::size_t variable : watched_phases_) {
      LaneValues speed;
      kernels().largest({1, layout_.nodes, layout_.lanes}, &ends_.rates_before[variable * layout_.stride()],
                        speed);
      const double arc = field_.model().period(variable) / steps_a_turn;
      for (std::size_t lane = 0; lane < runs_; ++lane) {
        if (lanes_[lane].next_step * speed[lane] > arc && std::isfinite(speed[lane]))
          lanes_[lane].next_step = arc / speed[lane];
      }
    }
  }

  void take_back_rejected() {
    for (std::size_t lane = 0; lane < runs_; ++lane) {
      if (!std::exchange(lanes_[lane].needs_taking_back, false)) continue;
      copy_lane(layout_, lane, ends_.before, ends_.after);
      copy_lane(layout_, lane, ends_.rates_before, ends_.rates_after);
    }
  }

  void decide(std::size_t index, double ratio, double size, double until) {
    Lane& lane = lanes_[index];
    const double step = ends_.step[index];
    const bool accepted = ratio <= 1;
    const bool arrives = step >= until - times_[index];
    // A step cut short to arrive says little about the next one.
    if (!accepted || !arrives)
      lane.next_step = step * std::min(step_factor(ratio, Scheme::order), lane.rejected ? 1.0 : 5.0);
    lane.rejected = lane.needs_taking_back = !accepted;
    if (accepted) {
      times_[index] = arrives ? until : times_[index] + step;
      lane.size = size;
    }

    if (lane.size > largest_value) {
      fail(index, FailureKind::unbounded);
    } else if (lane.next_step <= std::max(0x1p-51 * std::abs(times_[index]), 1e-200)) {
      const FailureKind otherwise = std::isnan(ratio) ? FailureKind::undefined : FailureKind::stalled;
      fail(index, has_grown(lane) ? FailureKind::unbounded : otherwise);
    } else if (++lane.attempts % attempts_between_checks == 0) {
      check_pace(index);
    }
  }

  /// An orbit that escapes often turns stiff as it goes, and would take for ever to overflow.
  void check_pace(std::size_t index) {
    Lane& lane = lanes_[index];
    const double pace = times_[index] - std::exchange(lane.checked_time, times_[index]);
    lane.best_pace = std::max(lane.best_pace, pace);
    const double attempts_left = (end_ - times_[index]) / pace * attempts_between_checks;
    if (has_grown(lane) && pace < lane.best_pace / 300 && attempts_left > 1e6) {
      fail(index, FailureKind::unbounded);
    } else if (attempts_left > 1e11) {
      fail(index, has_grown(lane) ? FailureKind::unbounded : FailureKind::stalled);
    }
  }

  /// In a stiff step the error estimate lies along the fastest mode, so |f(x + e) − f(x)| / |e| is that
  /// mode's rate. The estimate is used up by this.
  void probe_stiffness(double until) {
    LaneValues reach;
    LaneValues scale;
    kernels().largest(layout_, error_.data(), reach);
    kernels().largest(layout_, ends_.after.data(), scale);
    for (std::size_t i = 0; i < max_lanes; ++i) {
      const double error = std::exchange(reach[i], 1e-7 * (scale[i] + tolerance_.absolute[i]));
      scale[i] = reach[i] / error;
    }
    Buffer change = layout_.buffer();
    kernels().combine({ends_.after.data(), &scale, 1, {error_.data()}, {1}}, 0, layout_.size(),
                      error_.data());
    field_(error_, change);
    scale.fill(1);
    kernels().combine({change.data(), &scale, 1, {ends_.rates_after.data()}, {-1}}, 0, layout_.size(),
                      change.data());
    kernels().largest(layout_, change.data(), scale);
    LaneValues speed;
    kernels().largest(layout_, ends_.rates_after.data(), speed);
    for (std::size_t index = 0; index < runs_; ++index) {
      Lane& lane = lanes_[index];
      // An orbit that escapes is stiff too, but that is not what is wrong with it.
      if (!is_running(index, until) || has_grown(lane) || ends_.step[index] == max_step_) continue;
      const double pace = speed[index] / std::max(lane.size, tolerance_.absolute[index]);
      if (!lane.stiffness.can_go_on(scale[index] / reach[index], pace, ends_.step[index],
                                    end_ - times_[index]))
        fail(index, FailureKind::stiff);
    }
  }

  static bool has_grown(const Lane& lane) { return lane.size > 1e3 * lane.usual_size; }

  static constexpr std::size_t attempts_between_probes = 256;
  static constexpr std::size_t attempts_between_checks = 4096;

  double max_step_;
  std::vector<std::size_t> watched_phases_;
  StepEnds ends_;
  Buffer error_;  ///< also holds what state_within gives
  Scheme method_;
  Tolerance tolerance_;
  Interpolation interpolation_{.scale = &ends_.step};
  LaneValues weighed_{};  ///< the fractions that its weights are for
  std::array<Lane, max_lanes> lanes_{};
  std::size_t attempts_ = 0;  ///< a run that began in this batch has made as many
};

}  // namespace

std::unique_ptr<Stepper> make_dopri5_stepper(const Stepping& stepping, VectorField& field,
                                             StepperStart start) {
  return std::make_unique<AdaptiveStepper<DormandPrince>>(stepping, field, std::move(start));
}

std::unique_ptr<Stepper> make_dop853_stepper(const Stepping& stepping, VectorField& field,
                                             StepperStart start) {
  return std::make_unique<AdaptiveStepper<DormandPrince853>>(stepping, field, std::move(start));
}

}  // namespace syncscape
