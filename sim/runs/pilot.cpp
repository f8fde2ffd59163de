#include "sim/runs/pilot.hpp"

#include <cmath>

#include "sim/runs/hidden_period.hpp"

namespace syncscape {
namespace {

constexpr std::size_t most_pilot_steps = 40000;
constexpr std::size_t most_stretches = 100;
/// A stretch needs this many steps, and as many cycles of each variable, to stand for the attractor.
constexpr std::size_t telling_steps = 800;
constexpr double telling_cycles = 3;

/// It only has to be short enough, since the stretches double.
double first_stretch(const UnitSlopes& slopes, std::span<const double> start,
                     std::span<const double> drives) {
  if (slopes.is_map()) return 16;
  const LocalSlopes local = slopes.at(start, 0);
  double rate = std::fmax(spectral_radius(local.unit), 0);
  for (const double period : drives) rate = std::max(rate, 1 / period);
  for (Eigen::Index k = 0; k < local.change.size(); ++k) {
    if (start[k] != 0) rate = std::fmax(rate, std::abs(local.change[k] / start[k]));
  }
  return rate > 0 && std::isfinite(rate) ? 1 / rate : 1;
}

/// What is left of its motion is the error of the integration.
bool is_still(const Course& course) { return course.range() <= 3e-6 * course.largest(); }

bool are_within(double factor, double a, double b) { return a <= factor * b && b <= factor * a; }

}  // namespace

Pilot::Pilot(const Unit& unit, const UnitSlopes& slopes, std::vector<double> start, double max_step)
    : slopes_(slopes),
      start_(std::move(start)),
      drives_(drive_periods(*unit.model, unit.parameters)),
      orbit_(unit, start_, first_stretch(slopes, start_, drives_), max_step) {
  const Model& model = *unit.model;
  for (std::size_t k = 0; k < model.dimension(); ++k) {
    const PeriodOf what = slopes.is_free(k) ? PeriodOf::network : PeriodOf::unit;
    turns_.push_back(model.period(k) > 0 ? model.period(k) : hidden_period(model, unit.parameters, k, what));
    if (!slopes.is_free(k)) bound_.push_back(k);
  }
  outcome_ = fly();
}

PilotOutcome Pilot::fly() {
  const auto all_bound = [&](bool (Pilot::*test)(std::size_t) const) {
    return std::ranges::all_of(bound_, [&](std::size_t k) { return (this->*test)(k); });
  };
  const auto any_cycles = [&] {
    return std::ranges::any_of(bound_, [&](std::size_t k) { return cycle_time(k) > 0; });
  };
  const double longest_drive = drives_.empty() ? 0 : std::ranges::max(drives_);
  while (orbit_.steps() < most_pilot_steps) {
    if (orbit_.stretches().size() == most_stretches) return PilotOutcome::timeless;
    if (!orbit_.extend()) return PilotOutcome::diverges;
    induced_ = induced_sizes(slopes_, last_state(), last_state());
    const PilotStretch& last = orbit_.stretches().back();
    if (orbit_.stretches().size() < 2 || last.length < telling_cycles * longest_drive) continue;
    if (all_bound(&Pilot::has_calmed) && finds_rest(true)) return PilotOutcome::rests;
    if (last.steps >= telling_steps && all_bound(&Pilot::is_steady) && any_cycles())
      return PilotOutcome::moves;
  }
  if (!any_cycles() && finds_rest(false)) return PilotOutcome::rests;
  const auto is_on_its_way = [&](std::size_t k) {
    return habit(k) == Habit::drifts || (habit(k) == Habit::wanders && late(k).cycles < 2);
  };
  return std::ranges::any_of(bound_, is_on_its_way) ? PilotOutcome::unsettled : PilotOutcome::moves;
}

const Course& Pilot::earlier(std::size_t variable) const {
  return orbit_.stretches()[orbit_.stretches().size() - 2].courses[variable];
}

Course Pilot::whole(std::size_t variable) const {
  Course all;
  for (const PilotStretch& stretch : orbit_.stretches()) {
    all.low = std::min(all.low, stretch.courses[variable].low);
    all.high = std::max(all.high, stretch.courses[variable].high);
  }
  return all;
}

std::vector<double> Pilot::last_state() const {
  const std::span<const double> state = orbit_.state(orbit_.times().size() - 1);
  return {state.begin(), state.end()};
}

Habit Pilot::habit(std::size_t variable) const {
  if (!rest_.empty() && !slopes_.is_free(variable))
    return rest_[variable] == 0 ? Habit::vanishes : Habit::stays;
  const Course& now = late(variable);
  const Course& before = earlier(variable);
  if (is_rounding(variable)) return Habit::vanishes;
  if (turn(variable) > 0 && now.range() >= 2 * turn(variable)) return Habit::turns;
  if (is_still(now)) return Habit::stays;
  const bool is_small = now.largest() <= 1e-3 * whole(variable).largest();
  // Steps at the limit of stability leave a jitter that is too quick to be the unit's own.
  const bool jitters =
      !slopes_.is_map() && 5 * now.cycles > static_cast<double>(orbit_.stretches().back().steps);
  if (is_small && (jitters || now.largest() <= 0.8 * before.largest())) return Habit::vanishes;
  if (now.cycles >= telling_cycles && are_within(1.5, now.range(), before.range())) return Habit::cycles;
  return now.cycles <= 1 && now.range() > 1.5 * before.range() ? Habit::drifts : Habit::wanders;
}

bool Pilot::is_rounding(std::size_t variable) const {
  return late(variable).largest() <= 1e-12 * induced_[variable];
}

bool Pilot::has_calmed(std::size_t variable) const {
  const double range = late(variable).range();
  return is_still(late(variable)) || is_rounding(variable) ||
         (range <= 1e-2 * whole(variable).range() && range <= 0.5 * earlier(variable).range());
}

/// A variable that seems to vanish may be in a long dip, so it must have fallen very far.
bool Pilot::is_steady(std::size_t variable) const {
  const Habit found = habit(variable);
  if (found == Habit::vanishes)
    return is_rounding(variable) || late(variable).largest() <= 1e-60 * whole(variable).largest();
  // A weakly damped oscillation looks like a cycle, but its range keeps falling.
  if (found == Habit::cycles) return late(variable).range() > 0.97 * earlier(variable).range();
  return found != Habit::drifts && found != Habit::wanders;
}

bool Pilot::finds_rest(bool must_be_near) {
  const std::vector<double> state = last_state();
  std::vector<double> peaks(state.size());
  for (const std::size_t k : bound_)
    peaks[k] = whole(k).largest() > 0 ? std::max(whole(k).largest(), induced_[k]) : 0;
  const double time = orbit_.times().back();
  const auto rest = find_rest(slopes_, state, time, peaks);
  // The point must stay where it is as t goes on.
  const auto at_other_time = rest ? find_rest(slopes_, *rest, 0.618 * time, peaks) : std::nullopt;
  if (!rest || !at_other_time) return false;
  for (const std::size_t k : bound_) {
    const double value = (*rest)[k];
    if (std::abs((*at_other_time)[k] - value) > 1e-5 * std::abs(value) + 1e-12 * peaks[k]) return false;
    if (must_be_near &&
        std::abs(value - state[k]) > 3e-2 * whole(k).range() + 1e-4 * std::abs(value) + 1e-12 * peaks[k])
      return false;
  }
  rest_ = *rest;
  return true;
}

double Pilot::cycle_time(std::size_t variable) const {
  const Habit found = habit(variable);
  if (slopes_.is_free(variable) || found == Habit::stays || found == Habit::vanishes) return not_a_number;
  const Course& course = late(variable);
  const double cycles = std::max(course.cycles, found == Habit::turns ? course.range() / turn(variable) : 0);
  return cycles >= 2 || (cycles == 1 && found == Habit::wanders) ? orbit_.stretches().back().length / cycles
                                                                 : not_a_number;
}

double Pilot::settling_time() const {
  if (outcome_ == PilotOutcome::unsettled) return orbit_.stretches().back().end;
  double slowest = 0;
  for (const std::size_t k : bound_) slowest = std::fmax(slowest, cycle_time(k));
  double settled = 0;
  for (const PilotStretch& stretch : orbit_.stretches()) {
    const auto differs = [&](std::size_t k) {
      const Course& then = stretch.courses[k];
      switch (habit(k)) {
        case Habit::turns: return false;
        case Habit::vanishes: return then.largest() > 1e-2 * whole(k).largest();
        case Habit::stays: return then.range() > 1e-2 * late(k).largest();
        default: return !are_within(3, then.range(), late(k).range());
      }
    };
    // A stretch shorter than a cycle shows only a part of the range.
    if (stretch.length >= slowest && std::ranges::any_of(bound_, differs)) settled = stretch.end;
  }
  return settled;
}

}  // namespace syncscape
