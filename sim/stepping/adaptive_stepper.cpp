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
#include "sim/stepping/progress_watch.hpp"
#include "sim/stepping/runge_kutta.hpp"
#include "sim/stepping/step_judge.hpp"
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
        variables_(std::min(start.orbit_variables, layout_.components)),
        may_jump_(may_jump(field.model())),
        ends_(layout_),
        error_(layout_.buffer()),
        method_(
            layout_, field.threads(),
            [this](const Buffer& state, Buffer& rates, double fraction) { stage(state, rates, fraction); }),
        judge_(stepping.tolerance, field, start.state, start.allowance),
        measure_([this](const Tolerance& tolerance, StepError& judged) {
          method_.judge(layout_, ends_, error_, tolerance, judged);
        }),
        span_(end_ - start.time) {
    ends_.after = std::move(start.state);
    weighed_.fill(not_a_number);
    stage(ends_.after, ends_.rates_after, 0);
    for (Lane& lane : lanes_) lane = {.next_step = 1e-8 * span_, .checked_time = start.time};
    take_sizes_as_usual();
    const Model& model = field.model();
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
    const bool probes = ++attempts_ % attempts_between_probes == 0;
    if (probes) judge_.forget();
    std::uint32_t suspects = 0;
    for (std::size_t lane = 0; lane < runs_; ++lane) {
      ends_.step[lane] = is_running(lane, until) ? choose_step(lane, until) : 0;
      const bool is_in_trouble = lanes_[lane].rejections >= 6 || ends_.step[lane] <= negligible_step(lane);
      if (ends_.step[lane] > 0 && (probes || is_in_trouble)) suspects |= 1U << lane;
    }
    ends_.step.repeat(layout_.lanes);
    if (field_.uses_time()) began_.repeat(layout_.lanes);
    method_.step(ends_, error_);

    StepError judged;
    judge_.judge(ends_, suspects, measure_, judged);
    for (std::size_t lane = 0; lane < runs_; ++lane) {
      if (is_running(lane, until)) decide(lane, judged.ratio[lane], judged.size[lane], until);
    }
    // By then the steps have grown to their natural length, and variables that began at 0 have a size.
    if (attempts_ == 16) take_sizes_as_usual();
    if (probes) probe(until);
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

  bool retake(std::size_t index) override {
    const double step = ends_.step[index];
    if (step <= 0x1p-46 * std::max(std::abs(times_[index]), span_)) return false;
    times_[index] = began_[index];
    lanes_[index].next_step = step / 4;
    lanes_[index].rejections = 1;
    lanes_[index].closes_in = true;
    lanes_[index].needs_taking_back = true;
    return true;
  }

  const Buffer* rates() override {
    take_back_rejected();
    return &ends_.rates_after;
  }

  double stiff_rate(std::size_t lane) const override { return lanes_[lane].stiffness.rate(); }

 private:
  void archive_method(Archive& io) override { io(ends_.rates_after, lanes_, attempts_, judge_); }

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
    double checked_time = 0;
    double last_ratio = 0;         ///< of the last step that passed
    std::size_t rejections = 0;    ///< in a row
    std::size_t forced_steps = 0;  ///< since the steps were last of an ordinary length
    bool needs_taking_back = false;
    bool closes_in = false;  ///< on a switch, by steps that were retaken
    StiffnessWatch stiffness{Scheme::stable_reach};
    ProgressWatch progress;

    void archive(Archive& io) {
      io(next_step, checked_time, rejections, forced_steps, last_ratio, closes_in, stiffness, progress);
    }
  };

  /// The clock has few digits left for a shorter one.
  double negligible_step(std::size_t lane) const {
    return 0x1p-38 * std::max(std::abs(times_[lane]), 0x1p-40 * span_);
  }

  /// The step is one that the clock can make exactly.
  double choose_step(std::size_t lane, double until) const {
    const double wanted = std::min(lanes_[lane].next_step, max_step_);
    return std::min(until, times_[lane] + wanted) - times_[lane];
  }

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
    const double time = times_[index];
    // No step gives relative accuracy to a value that sets out from 0 at a switch, or as a high power of t. A
    // step too short to matter is therefore taken all the same, a few times, if the error has come suddenly.
    const double negligible = negligible_step(index);
    lane.closes_in = lane.closes_in && step <= negligible;
    const bool is_sudden = ratio > (lane.closes_in ? 1 : std::clamp(1e3 * lane.last_ratio, 1.0, 100.0));
    if (ratio <= 1) lane.last_ratio = ratio;
    const bool forced = is_sudden && step <= negligible && size <= largest_value;
    lane.forced_steps = step > 1e3 * negligible ? 0 : lane.forced_steps + (forced ? 1 : 0);
    const bool accepted = ratio <= 1 || forced;
    const bool arrives = step >= until - time;
    // A step cut short to arrive says little about the next one.
    if (!forced && (!accepted || !arrives))
      lane.next_step = step * std::min(step_factor(ratio, Scheme::order), lane.rejections > 0 ? 1.0 : 5.0);
    lane.rejections = accepted ? 0 : lane.rejections + 1;
    lane.needs_taking_back = !accepted;
    if (accepted) times_[index] = arrives ? until : time + step;

    if (accepted && size > largest_value) {
      fail(index, lane.forced_steps > 0 ? FailureKind::stalled : FailureKind::unbounded);
    } else if (lane.forced_steps > most_forced_steps) {
      fail(index, may_jump_ ? FailureKind::chattering : FailureKind::stalled);
    } else if (lane.next_step <= std::max(0x1p-51 * std::abs(times_[index]), 0x1p-200 * span_)) {
      const bool blows_up = lane.forced_steps == 0 &&
                            lane.progress.blows_up(motions(ends_.before, ends_.rates_before)[index], step);
      fail(index, blows_up                                      ? FailureKind::unbounded
                  : std::isnan(ratio) && lane.forced_steps == 0 ? FailureKind::undefined
                                                                : FailureKind::stalled);
    }
  }

  LaneValues size_of(const Buffer& values, std::size_t variable) const {
    LaneValues size;
    kernels().largest({1, layout_.nodes, layout_.lanes}, &values[variable * layout_.stride()], size);
    return size;
  }

  /// [lane][variable].
  std::vector<std::vector<Motion>> motions(const Buffer& state, const Buffer& rates) const {
    std::vector<std::vector<Motion>> found(runs_, std::vector<Motion>(variables_));
    for (std::size_t variable = 0; variable < variables_; ++variable) {
      const LaneValues size = size_of(state, variable);
      const LaneValues speed = size_of(rates, variable);
      const double period = field_.model().period(variable);
      for (std::size_t lane = 0; lane < runs_; ++lane) {
        const double peak = std::max({judge_.peak(variable)[lane], size[lane], least_size});
        found[lane][variable] = {size[lane], speed[lane], period > 0 ? period : peak};
      }
    }
    return found;
  }

  void take_sizes_as_usual() {
    const auto found =
        attempts_ == 0 ? motions(ends_.after, ends_.rates_after) : motions(ends_.before, ends_.rates_before);
    for (std::size_t lane = 0; lane < runs_; ++lane) lanes_[lane].progress.take_as_usual(found[lane]);
  }

  void probe(double until) {
    const auto found = motions(ends_.before, ends_.rates_before);
    const LaneValues fastest = fastest_rates(found);
    for (std::size_t index = 0; index < runs_; ++index) {
      if (!is_running(index, until)) continue;
      Lane& lane = lanes_[index];
      const double step = ends_.step[index];
      const double time_left = end_ - times_[index];
      const bool is_limited = lane.next_step >= max_step_;
      lane.progress.look(found[index]);
      double pace = 0;
      for (const Motion& motion : found[index]) pace = std::max(pace, motion.speed / motion.peak);
      // An orbit that escapes is stiff too, but that is not what is wrong with it.
      if (!is_limited && !lane.progress.is_growing() &&
          !lane.stiffness.can_go_on(fastest[index], pace, step, time_left)) {
        fail(index, FailureKind::stiff);
      } else if (attempts_ % ProgressWatch::attempts_between_checks == 0) {
        const double gained = times_[index] - std::exchange(lane.checked_time, times_[index]);
        const bool may_chatter = may_jump_ && !is_limited && !lane.stiffness.is_at_limit();
        const FailureKind kind =
            lane.progress.check(found[index], gained, time_left, judge_.tolerance(), may_chatter);
        if (kind != FailureKind::none) fail(index, kind);
      }
    }
  }

  /// In a stiff step the error estimate lies along the fastest mode, so |f(x + e) − f(x)| / |e| is that
  /// mode's rate.
  LaneValues fastest_rates(const std::vector<std::vector<Motion>>& found) {
    const auto share_of_peaks = [&](const Buffer& values) {
      LaneValues share{};
      for (std::size_t variable = 0; variable < variables_; ++variable) {
        const LaneValues size = size_of(values, variable);
        for (std::size_t lane = 0; lane < runs_; ++lane)
          share[lane] = std::max(share[lane], size[lane] / found[lane][variable].peak);
      }
      return share;
    };
    constexpr double reach = 1e-7;
    LaneValues scale = share_of_peaks(error_);
    for (double& value : scale) value = reach / value;
    scale.repeat(layout_.lanes);
    kernels().combine({ends_.after.data(), &scale, 1, {error_.data()}, {1}}, 0, layout_.size(),
                      error_.data());
    Buffer change = layout_.buffer();
    field_(error_, change);
    scale.fill(1 / reach);
    kernels().combine({nullptr, &scale, 2, {change.data(), ends_.rates_after.data()}, {1, -1}}, 0,
                      layout_.size(), change.data());
    return share_of_peaks(change);
  }

  static constexpr std::size_t attempts_between_probes = 256;
  static constexpr std::size_t most_forced_steps = 2000;

  double max_step_;
  std::size_t variables_;  ///< of the orbit
  bool may_jump_;
  std::vector<std::size_t> watched_phases_;
  StepEnds ends_;
  Buffer error_;  ///< also holds what state_within gives
  Scheme method_;
  StepJudge judge_;
  StepJudge::Measure measure_;
  double span_;  ///< from the start to the end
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
