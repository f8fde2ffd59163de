#include "sim/runs/unit_scales.hpp"

#include <cmath>
#include <numbers>

#include "sim/runs/hidden_period.hpp"
#include "sim/runs/pilot.hpp"
#include "sim/stepping/start.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// To one digit, so that a size is easy to read and like units have the same.
double rounded_size(double size) {
  if (!(size > 0 && std::isfinite(size))) return 0;
  const int power = static_cast<int>(std::floor(std::log10(size)));
  return times_power_of_ten(std::round(times_power_of_ten(size, -power)), power);
}

/// The root mean square over time, or a quarter of the greatest value if that is more.
class UsualValue {
 public:
  void add(double value, double weight) {
    if (!std::isfinite(value)) return;
    root_ = std::hypot(root_, value * std::sqrt(weight));
    weights_ += weight;
    greatest_ = std::max(greatest_, value);
  }
  double value() const { return weights_ > 0 ? std::max(root_ / std::sqrt(weights_), greatest_ / 4) : 0; }

 private:
  double root_ = 0;
  double weights_ = 0;
  double greatest_ = 0;
};

/// The gain at the a whose mode is twice as fast as the lone unit. At rest that says more than the sizes do.
double gain_at_rest(const UnitScales& scales) {
  double low = -300;
  double high = 300;
  for (int halving = 0; halving < 16; ++halving) {
    const double middle = (low + high) / 2;
    (coupling_rate(scales, std::exp(middle)) < scales.rate ? low : high) = middle;
  }
  return high < 300 ? scales.rate / std::exp(high) : 0;
}

class ScaleReader {
 public:
  ScaleReader(const Unit& unit, const Pilot& pilot) : unit_(unit), pilot_(pilot) {
    scales_.diverges = pilot.outcome() == PilotOutcome::diverges;
    scales_.rest = pilot.rest();
    if (!scales_.diverges) scales_.spread = 0;
    for (std::size_t k = 0; k < unit.model->dimension(); ++k) {
      scales_.variables.push_back(read_variable(k));
      if (unit.model->period(k) == 0)
        scales_.variables[k].turn = hidden_period(*unit.model, unit.parameters, k, PeriodOf::network);
    }
    if (!scales_.rest.empty()) complete_sizes_at_rest();
    read_slopes();
    read_times();
  }

  UnitScales take() { return std::move(scales_); }

 private:
  bool lasts() const { return !scales_.diverges && pilot_.outcome() != PilotOutcome::timeless; }

  VariableScale read_variable(std::size_t k) {
    const Habit habit = scales_.diverges ? Habit::drifts : pilot_.habit(k);
    const double period = unit_.model->period(k);
    if (period > 0 || habit == Habit::turns || (pilot_.turn(k) > 0 && pilot_.slopes().is_free(k))) {
      const double even_spread = pilot_.turn(k) / std::sqrt(12.0);
      scales_.spread = std::hypot(scales_.spread, even_spread);
      return {rounded_size(even_spread), rounded_size(even_spread)};
    }
    const double start = std::max(-unit_.box[k][0], unit_.box[k][1]);
    double size = start;
    double least = infinity;
    const bool idles = pilot_.slopes().is_free(k) && (habit == Habit::stays || !scales_.rest.empty());
    const bool is_half_seen = habit == Habit::wanders && pilot_.outcome() == PilotOutcome::unsettled;
    if (habit == Habit::vanishes || is_half_seen || (idles && (habit != Habit::drifts || start == 0))) {
      size = std::max(start, pilot_.whole(k).largest());
    } else if (habit == Habit::stays) {
      size = std::abs(scales_.rest.empty() ? pilot_.late(k).mean : scales_.rest[k]);
    } else if (habit == Habit::cycles || habit == Habit::wanders || (start == 0 && lasts())) {
      const Course& course = pilot_.late(k);
      // A ripple on a large value must still leave room above rounding.
      size = std::max(course.spread, 1e-4 * course.largest());
      if (course.low > 0 || course.high < 0) least = std::min(std::abs(course.low), std::abs(course.high));
      scales_.spread = std::hypot(scales_.spread, course.spread);
    }
    return {.size = rounded_size(size),
            .least = rounded_size(std::min(least, size)),
            .vanishes = habit == Habit::vanishes,
            .keeps_sign = !scales_.diverges && keeps_sign(k, habit)};
  }

  /// A unit that starts at rest shows nothing of a variable that is 0 there, such as a velocity.
  void complete_sizes_at_rest() {
    std::vector<double> sizes(scales_.rest.size());
    std::ranges::transform(scales_.variables, sizes.begin(), &VariableScale::size);
    const std::vector<double> induced = induced_sizes(pilot_.slopes(), scales_.rest, sizes);
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      if (!scales_.variables[k].vanishes || sizes[k] > 1e-3 * induced[k]) continue;
      const double size = induced[k] > 0 ? induced[k] : linear_reach(pilot_.slopes(), scales_.rest, k);
      scales_.variables[k].size = scales_.variables[k].least = rounded_size(size);
    }
  }

  /// Whether it comes close to 0 without ever crossing. Where 0 is invariant, as for a population, less close
  /// will do.
  bool keeps_sign(std::size_t k, Habit habit) const {
    const Course whole = pilot_.whole(k);
    if ((whole.low < 0 && whole.high > 0) || whole.largest() == 0) return false;
    const Course& late = pilot_.late(k);
    const double nearest = habit == Habit::vanishes ? 0 : std::min(std::abs(late.low), std::abs(late.high));
    std::vector<double> state = pilot_.last_state();
    state[k] = 0;
    const bool is_invariant = pilot_.slopes().at(state, 0).change[static_cast<Eigen::Index>(k)] == 0;
    return nearest < (is_invariant ? 0.1 : 1e-5) * whole.largest();
  }

  void read_slopes() {
    const auto dimension = std::ssize(scales_.variables);
    Eigen::VectorXd sizes(dimension);
    for (Eigen::Index k = 0; k < dimension; ++k) sizes[k] = scales_.variables[k].size;
    UsualValue rate;
    UsualValue gain;
    std::vector<UsualValue> unit_entries(dimension * dimension);
    std::vector<UsualValue> signal_entries(dimension * dimension);
    const auto add = [&](std::span<const double> state, double time, double weight) {
      const LocalSlopes local = pilot_.slopes().at(state, time);
      rate.add(spectral_radius(local.unit), weight);
      const Eigen::MatrixXd signal = local.signal.cwiseAbs();
      const Eigen::ArrayXd rows =
          (sizes.array() > 0)
              .select(signal.lazyProduct(sizes).array() / sizes.array(), signal.diagonal().array());
      gain.add(rows.maxCoeff(), weight);
      for (Eigen::Index k = 0; k < signal.size(); ++k) {
        unit_entries[k].add(std::abs(local.unit(k)), weight);
        signal_entries[k].add(signal(k), weight);
      }
    };
    const PilotOrbit& orbit = pilot_.orbit();
    const std::size_t steps = orbit.times().size() - 1;
    if (!lasts()) {
      add(pilot_.start(), 0, 1);
    } else if (!scales_.rest.empty()) {
      add(scales_.rest, orbit.times().back(), 1);
    } else {
      const std::size_t samples = std::min<std::size_t>(steps, dimension > 16 ? 7 : 61);
      for (std::size_t sample = 0; sample < samples; ++sample) {
        const std::size_t point = sample * steps / samples;
        add(orbit.state(point), orbit.times()[point], orbit.times()[point + 1] - orbit.times()[point]);
      }
    }
    scales_.rate = rate.value();
    scales_.gain = gain.value();
    std::ranges::transform(unit_entries, std::back_inserter(scales_.unit_slopes), &UsualValue::value);
    std::ranges::transform(signal_entries, std::back_inserter(scales_.signal_slopes), &UsualValue::value);
    if (scales_.rest.empty() || !(scales_.rate > 0) || unit_.model->is_map) return;
    const LocalSlopes at_rest = pilot_.slopes().at(scales_.rest, orbit.times().back());
    std::copy_n(at_rest.unit.data(), at_rest.unit.size(), scales_.unit_slopes.begin());
    std::copy_n(at_rest.signal.data(), at_rest.signal.size(), scales_.signal_slopes.begin());
    scales_.gain = gain_at_rest(scales_);
  }

  void read_times() {
    if (pilot_.outcome() == PilotOutcome::timeless) return;
    const auto add_cycle = [&](double time) {
      scales_.quick_time = std::fmin(scales_.quick_time, time);
      scales_.slow_time = std::fmax(scales_.slow_time, time);
    };
    const double by_rate = scales_.rate > 0 ? 2 * std::numbers::pi / scales_.rate : not_a_number;
    if (scales_.diverges) return add_cycle(by_rate);
    const PilotStretch& last = pilot_.orbit().stretches().back();
    scales_.stride = last.length / static_cast<double>(last.steps);
    if (scales_.rest.empty()) {
      scales_.settling_time = pilot_.settling_time();
      for (std::size_t k = 0; k < scales_.variables.size(); ++k) add_cycle(pilot_.cycle_time(k));
      if (std::isnan(scales_.quick_time)) add_cycle(by_rate);
      // The cycle that it is on is longer than the pilot, and probably by far.
      if (pilot_.outcome() == PilotOutcome::unsettled)
        scales_.slow_time = std::fmax(scales_.slow_time, 5 * last.end);
      if (std::isnan(scales_.quick_time)) scales_.quick_time = scales_.slow_time;
    } else if (scales_.rate > 0) {
      const double exponent = std::abs(exponent_at_rest(pilot_.slopes(), scales_.rest, last.end));
      scales_.quick_time = by_rate;
      scales_.slow_time = exponent > 0 ? 1 / exponent : std::max(1 / scales_.rate, last.end / 10);
      scales_.settling_time = last.end + 10 * scales_.slow_time;
      if (!unit_.model->is_map) scales_.stride = 1 / scales_.rate;
    }
    for (const double period : pilot_.drives()) add_cycle(period);
    scales_.stride =
        std::isnan(scales_.slow_time) ? not_a_number : std::min(scales_.stride, scales_.quick_time);
  }

  const Unit& unit_;
  const Pilot& pilot_;
  UnitScales scales_;
};

}  // namespace

UnitScales find_unit_scales(const Unit& unit, double max_step) {
  if (unit.model->dimension() > most_pilot_variables) return {};
  const FlushSubnormals flush;
  // What the stepper has to say, it will say of the run itself.
  WorkConditions silent = work_conditions();
  silent.warn = {};
  const WorkScope scope(silent);
  const UnitSlopes slopes(unit);
  const bool has_one_start =
      std::ranges::all_of(unit.box, [](const auto& side) { return side[0] == side[1]; });
  // A part of the box may lie outside the basin.
  const std::uint64_t last_try = has_one_start ? 0 : 3;
  for (std::uint64_t attempt = 0;; ++attempt) {
    const Pilot pilot(unit, slopes, point_in_box(unit, 1, attempt, 0), max_step);
    if (pilot.outcome() != PilotOutcome::diverges || attempt == last_try)
      return ScaleReader(unit, pilot).take();
  }
}

double coupling_rate(const UnitScales& scales, double a) {
  const Eigen::MatrixXd unit = square_matrix(scales.unit_slopes).cwiseAbs();
  const Eigen::MatrixXd signal = a * square_matrix(scales.signal_slopes).cwiseAbs();
  return std::max(spectral_radius(signal), spectral_radius(unit + signal) - spectral_radius(unit));
}

std::vector<double> spreads_under_noise(const Unit& unit, const UnitScales& scales,
                                        std::span<const double> noise) {
  std::vector<double> spreads(scales.variables.size());
  if (scales.rest.empty() || noise.empty()) return spreads;
  const UnitSlopes slopes(unit);
  if (exponent_at_rest(slopes, scales.rest, 0) < 0)
    std::ranges::transform(spread_at_rest(slopes, scales.rest, noise), spreads.begin(), rounded_size);
  return spreads;
}

}  // namespace syncscape
