#include "app/study/point_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/runs/fitted_values.hpp"
#include "support/text.hpp"
#include "support/work_scope.hpp"
#include "validation/error_verdict.hpp"

namespace syncscape {
namespace {

class PointFit {
 public:
  PointFit(const UnitScales& scales, double pulse_step, SweepPoint& point)
      : scales_(scales),
        pulse_step_(pulse_step),
        point_(point),
        simulation_(point.simulation),
        fit_(*point.orbit_unit().model, scales,
             simulation_.network ? coupling_bound(*simulation_.network, simulation_.strength) : 0) {}

  void apply() {
    fit_max_step();
    fit_times();
    if (!simulation_.network) return;
    point_.unit_spread = scales_.spread;
    find_sizes();
    fit_spreads();
    if (simulation_.sampling.duration == 0) return;
    fit_step();
    fit_level();
    judge_sampling();
  }

 private:
  void set(std::string_view key, double& value, double fitted) {
    if (fitted != value) point_.fit_remarks.moved.push_back(fmt::format("{} = {:g}", key, fitted));
    value = fitted;
  }

  void fit_max_step() {
    if (std::isinf(pulse_step_)) return;
    set("time.max_step", point_.averaging.max_step, pulse_step_);
    simulation_.stepping.max_step = pulse_step_;
  }

  void fit_times() {
    const OpenKeys& open = point_.open;
    double& transient = simulation_.unit.transient;
    if (open.transient && simulation_.initial.state.empty()) {
      set("time.transient", transient, fit_.transient(transient));
      if (point_.synchronous) point_.synchronous->transient = transient;
    } else if (open.transient) {
      transient = fit_.transient(transient);  // no orbit spends it, but tangents align for as long
    }
    double& time = point_.averaging.time;
    if (open.averaging_time)
      set("measure.averaging_time", time,
          fit_.averaging_time(time, open.msf_limit || !seeks_strengths() ? 0 : point_.msf_limit));
    if (open.msf_limit && seeks_strengths())
      set("measure.msf_limit", point_.msf_limit, fit_.msf_limit(point_.msf_limit, time));
  }

  bool seeks_strengths() const {
    return point_.msf_limit > 0 && (point_.predicts || point_.measures_thresholds);
  }

  void find_sizes() {
    simulation_.scales = scales_.variables;
    const std::vector<double>& state = simulation_.initial.state;
    for (std::size_t k = 0; k < simulation_.scales.size(); ++k) {
      VariableScale& scale = simulation_.scales[k];
      if (scale.size > 0 && !scale.vanishes) continue;
      // The pilot saw the start of only one node.
      for (std::size_t i = k; i < state.size(); i += simulation_.scales.size())
        scale.size = std::max(scale.size, std::abs(state[i]));
      // Nothing gives this variable a size, so any will do.
      if (scale.size == 0) scale.size = 1;
      scale.least = scale.size;
    }
  }

  void fit_spreads() {
    if (!point_.open.spread) return;
    Initial& initial = simulation_.initial;
    std::vector<std::string> moved;
    for (std::size_t k = 0; k < simulation_.scales.size(); ++k) {
      initial.fitted_spreads.push_back(fitted_spread(initial.spread, simulation_.scales[k].size));
      if (initial.fitted_spreads[k] != initial.spread)
        moved.push_back(
            fmt::format("{:g} in {}", initial.fitted_spreads[k], simulation_.unit.model->variables[k]));
    }
    if (moved.empty()) return;
    point_.fit_remarks.moved.push_back("initial.spread = " +
                                       first_few(moved.size(), 6, [&](std::size_t k) { return moved[k]; }));
  }

  bool has_fixed_step() const {
    return !simulation_.unit.model->is_map && !simulation_.stepping.method->is_adaptive;
  }

  void fit_step() {
    if (!has_fixed_step()) return;
    Stepping& stepping = simulation_.stepping;
    simulation_.longest_step = std::fmin(fit_.longest_step(stepping.method->order), pulse_step_ / 20);
    if (!point_.open.step) return;
    const double step = ScaleFit::step(stepping.step, simulation_.longest_step);
    // Between its steps a noisy path cannot be interpolated.
    const bool is_noisy = !simulation_.mismatch_and_noise.noise.empty();
    set("time.step", stepping.step, is_noisy ? dividing_step(step, simulation_.sampling.interval) : step);
  }

  void fit_level() {
    if (!point_.open.sync_level || simulation_.scales.empty()) return;
    double& level = simulation_.sync_level;
    if (point_.open.model_gives_level) {
      const double largest = std::ranges::max(simulation_.scales, {}, &VariableScale::size).size;
      if (level <= largest && level >= 1e-14 * largest) return;
      point_.fit_remarks.moved.emplace_back("a measure.sync_level relative to each variable's size");
    }
    constexpr double strict_share = 1e-8;
    const MismatchAndNoise& forcing = simulation_.mismatch_and_noise;
    level = forcing.is_none() ? strict_share : linear_range;
    const std::vector<double> shaken = spreads_under_noise(point_.orbit_unit(), scales_, forcing.noise);
    for (std::size_t k = 0; k < shaken.size(); ++k) {
      const VariableScale& scale = simulation_.scales[k];
      // The size that a vanishing variable had on its way says nothing about what mismatch or noise leave.
      const double left = shaken[k] > 0 ? shaken[k] : scale.size * strict_share / linear_range;
      simulation_.sync_sizes.push_back(scale.vanishes && !forcing.is_none() ? left : scale.size);
    }
  }

  void judge_sampling() {
    constexpr double most_steps_without_a_word = 1e8;
    const Sampling& sampling = simulation_.sampling;
    const Sampling suited = point_.fit_remarks.suited_sampling = fit_.sampling(sampling);
    const double steps =
        has_fixed_step() ? sampling.duration / simulation_.stepping.step : fit_.steps_in(sampling.duration);
    if (suited.duration >= sampling.duration || steps <= most_steps_without_a_word) return;
    warn_at_once(fmt::format(
        "time.duration = {:g} is very long for this unit, and a run will take about {:.0e} steps. Set "
        "time.duration = {:g} "
        "and time.sample = {:g}.",
        sampling.duration, std::pow(10, std::round(std::log10(steps))), suited.duration, suited.interval));
  }

  const UnitScales& scales_;
  double pulse_step_;
  SweepPoint& point_;
  Simulation& simulation_;
  ScaleFit fit_;
};

}  // namespace

void fit_point(const UnitScales& scales, double pulse_step, SweepPoint& point) {
  PointFit(scales, pulse_step, point).apply();
}

}  // namespace syncscape
