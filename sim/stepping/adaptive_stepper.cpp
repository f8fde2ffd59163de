// A method that estimates its error, with step control in each lane.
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
#include "sim/stepping/step_judge.hpp"
#include "sim/stepping/step_runner.hpp"
#include "sim/stepping/stepper.hpp"
#include "sim/stepping/stiffness.hpp"
#include "sim/stepping/taylor_passes.hpp"

namespace syncscape {
namespace {

class AdaptiveStepper final : public Stepper {
 public:
  AdaptiveStepper(StepPasses passes, const Stepping& stepping, VectorField& field, StepperStart start)
      : Stepper(field, start),
        variables_(std::min(start.orbit_variables, layout_.components)),
        may_jump_(may_jump(field.model())),
        ends_(layout_),
        method_(std::move(passes), field),
        judge_(stepping.tolerance, field, start.state, start.allowance),
        rules_{layout_.lanes, stepping.max_step, end_ - start.time, method_.passes().order},
        lanes_(runs_, {start.time, StiffnessWatch(method_.passes().stable_reach)}) {
    ends_.after = std::move(start.state);
    restart(live_);
    for (std::size_t i = 0; i < max_lanes; ++i)
      control_.safety[i] = usual_safety * (1 - start.caution[i % layout_.lanes]);
    control_.next_step.fill(1e-8 * rules_.span);
    take_sizes_as_usual();
    const Model& model = field.model();
    const std::vector<bool> position_matters = depends_on_positions(model);
    for (std::size_t variable = 0; variable < model.periods.size(); ++variable) {
      if (model.period(variable) > 0 && position_matters[variable]) watched_phases_.push_back(variable);
    }
  }

  bool advance() override {
    take_back_rejected();
    limit_turning();
    const auto [running, troubled] = kernels_.begin_steps(rules_, control_, clocks_);
    if (running == 0) return false;
    ends_.move_on();
    if (!turns_.empty()) reduce(ends_.before);
    const bool probes = ++attempts_ % attempts_between_probes == 0;
    if (probes) judge_.forget();
    method_.step(ends_, clocks_);

    StepError judged;
    judge_.judge({ends_.before.data(), ends_.after.data(), ends_.error.data()}, method_.coarse_error(),
                 clocks_.step, probes ? running : troubled, judged);
    const DecidedSteps decided = kernels_.decide_steps(rules_, judged, control_, clocks_);
    rejected_ = decided.rejected;
    for_lanes(decided.failed, [&](std::size_t lane) {
      const bool has_overflowed = (rejected_ >> lane & 1U) == 0 && judged.size[lane] > largest_value;
      fail(lane, cause_of_failure(lane, has_overflowed, judged.ratio[lane]));
    });
    // By then the steps have grown to their natural length, and variables that began at 0 have a size.
    if (attempts_ == 16) take_sizes_as_usual();
    if (probes) probe();
    return true;
  }

  const Buffer& state_within(const LaneValues& fractions, LaneSet wanted) override {
    method_.interpolate(ends_, clocks_, fractions, wanted);
    return ends_.error;
  }

  const double* states_within(std::size_t lane, const double* weights) override {
    return method_.interpolate_lane(lane, weights);
  }

  bool retake(std::size_t lane) override {
    const double step = clocks_.step[lane];
    if (step <= 0x1p-46 * std::max(std::abs(time(lane)), rules_.span)) return false;
    clocks_.time.set(layout_.lanes, lane, began(lane));
    control_.next_step.set(layout_.lanes, lane, step / 4);
    control_.rejections.set(layout_.lanes, lane, 1);
    control_.closes_in.set(layout_.lanes, lane, 1);
    rejected_ |= LaneSet{1} << lane;
    return true;
  }

  const Buffer* rates() override {
    take_back_rejected();
    return &ends_.rates_after;
  }

  void expect_scales(std::size_t lane, std::span<const VariableScale> scales) override {
    for (std::size_t variable = 0; variable < scales.size(); ++variable)
      lanes_[lane].progress.expect(variable, scales[variable].size);
  }

  double stiff_rate(std::size_t lane) const override { return lanes_[lane].stiffness.rate(); }

 private:
  struct Lane {
    double checked_time = 0;
    StiffnessWatch stiffness;
    ProgressWatch progress;
  };

  void archive_method(LaneArchive& of_lane) override {
    of_lane(ends_.rates_after, control_.next_step, control_.last_ratio, control_.rejections,
            control_.forced_steps, control_.closes_in);
    Lane& lane = lanes_[of_lane.lane];
    of_lane.io(lane.checked_time, lane.stiffness, lane.progress, attempts_);
    judge_.archive(of_lane);
  }

  Buffer& latest_state() override {
    take_back_rejected();
    return ends_.after;
  }

  void restart(LaneSet lanes) override {
    field_.time() = clocks_.time;
    field_.time().repeat(layout_.lanes);
    if ((first_lanes(runs_) & ~lanes) == 0) return field_(ends_.after, ends_.rates_after);
    // The others keep the rates of their last stage, whose time may differ from the clock's by a rounding.
    field_(ends_.after, ends_.error);
    kernels_.copy_lanes(layout_, lanes, ends_.error.data(), ends_.rates_after.data());
  }

  /// A phase that turns evenly shows no error, and its steps would grow until they skip a pulse.
  void limit_turning() {
    constexpr double steps_a_turn = 32;
    for (const std::size_t variable : watched_phases_) {
      const LaneValues speed = size_of(ends_.rates_after, variable);
      const double arc = field_.model().period(variable) / steps_a_turn;
      for (std::size_t i = 0; i < std::max(layout_.lanes, widest_vector); ++i) {
        if (control_.next_step[i] * speed[i] > arc && std::isfinite(speed[i]))
          control_.next_step[i] = arc / speed[i];
      }
    }
  }

  void take_back_rejected() {
    if (rejected_ == 0) return;
    kernels_.copy_lanes(layout_, rejected_, ends_.before.data(), ends_.after.data());
    kernels_.copy_lanes(layout_, std::exchange(rejected_, 0), ends_.rates_before.data(),
                        ends_.rates_after.data());
  }

  FailureKind cause_of_failure(std::size_t lane, bool has_overflowed, double ratio) const {
    const double forced_steps = control_.forced_steps[lane];
    if (has_overflowed) return forced_steps > 0 ? FailureKind::stalled : FailureKind::unbounded;
    if (forced_steps > most_forced_steps && may_jump_) return FailureKind::chattering;
    if (forced_steps > 0) return FailureKind::stalled;
    if (lanes_[lane].progress.blows_up(motions(ends_.before, ends_.rates_before)[lane], clocks_.step[lane]))
      return FailureKind::unbounded;
    return std::isnan(ratio) ? FailureKind::undefined : FailureKind::stalled;
  }

  LaneValues size_of(const Buffer& values, std::size_t variable) const {
    LaneValues size;
    kernels_.largest({1, layout_.nodes, layout_.lanes}, &values[variable * layout_.stride()], size);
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

  void probe() {
    const auto found = motions(ends_.before, ends_.rates_before);
    const LaneValues fastest = fastest_rates(found);
    for_lanes(live_, [&](std::size_t index) {
      if (time(index) >= clocks_.until[index]) return;
      Lane& lane = lanes_[index];
      const double step = clocks_.step[index];
      const double time_left = end_ - time(index);
      const bool is_limited = control_.next_step[index] >= rules_.max_step;
      lane.progress.look(found[index]);
      double pace = 0;
      for (const Motion& motion : found[index]) pace = std::max(pace, motion.speed / motion.peak);
      if (lane.progress.runs_away(time(index), attempts_, end_)) {
        fail(index, FailureKind::unbounded);
        return;
      }
      // An orbit that escapes is stiff too, but that is not what is wrong with it.
      if (!is_limited && !lane.progress.is_growing() &&
          !lane.stiffness.can_go_on(fastest[index], pace, step, time_left)) {
        fail(index, FailureKind::stiff);
      } else if (attempts_ % ProgressWatch::attempts_between_checks == 0) {
        const double gained = time(index) - std::exchange(lane.checked_time, time(index));
        const bool may_chatter = may_jump_ && !is_limited && !lane.stiffness.is_at_limit();
        const FailureKind kind =
            lane.progress.check(found[index], gained, time_left, judge_.tolerance(), may_chatter);
        if (kind != FailureKind::none) fail(index, kind);
      }
    });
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
    LaneValues scale = share_of_peaks(ends_.error);
    for (double& value : scale) value = reach / value;
    scale.repeat(layout_.lanes);
    Buffer moved = ends_.after;
    kernels_.add_scaled(scale, ends_.error.data(), layout_.size(), moved.data());
    Buffer& change = ends_.error;
    field_(moved, change);
    scale.fill(-1);
    kernels_.add_scaled(scale, ends_.rates_after.data(), layout_.size(), change.data());
    LaneValues rates = share_of_peaks(change);
    for (double& rate : rates) rate /= reach;
    return rates;
  }

  static constexpr std::size_t attempts_between_probes = 256;

  std::size_t variables_;  ///< of the orbit
  bool may_jump_;
  std::vector<std::size_t> watched_phases_;
  StepEnds ends_;
  StepRunner method_;
  StepJudge judge_;
  StepRules rules_;
  StepControl control_;
  LaneSet rejected_ = 0;  ///< and not yet taken back
  std::vector<Lane> lanes_;
  std::size_t attempts_ = 0;  ///< a run that began in this batch has made as many
};

}  // namespace

std::unique_ptr<Stepper> make_dopri5_stepper(const Stepping& stepping, VectorField& field,
                                             StepperStart start) {
  return std::make_unique<AdaptiveStepper>(build_step_passes(dopri5_tableau(), field, StepUse::sampled),
                                           stepping, field, std::move(start));
}

std::unique_ptr<Stepper> make_dop853_stepper(const Stepping& stepping, VectorField& field,
                                             StepperStart start) {
  return std::make_unique<AdaptiveStepper>(build_step_passes(dop853_tableau(), field, StepUse::sampled),
                                           stepping, field, std::move(start));
}

std::unique_ptr<Stepper> make_taylor_stepper(const Stepping& stepping, VectorField& field,
                                             StepperStart start) {
  return std::make_unique<AdaptiveStepper>(build_taylor_passes(field, taylor_order(stepping.tolerance)),
                                           stepping, field, std::move(start));
}

}  // namespace syncscape
