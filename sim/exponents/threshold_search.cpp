// The survey gives a rough curve. Each pass then replaces the stretches around its zeros and its minimum with
// precise values, until they are known as well as the averaging allows.
#include "sim/exponents/threshold_search.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {
namespace {

/// How many times shorter the survey of a flow is than the full average.
constexpr double survey_saving = 16;

struct Sample {
  double strength;
  double value;
  double se;
  bool precise;
  int sign;  ///< see Exponent::clear_sign
};
using Curve = std::vector<Sample>;

struct Window {
  double from;
  double to;
};

Curve rough_curve(const RoughCurve& rough, double resolution) {
  Curve curve;
  const double spacing = std::pow(rough.ratio, 0.25);
  const auto count = static_cast<int>(std::log(1e4) / std::log(spacing));
  const auto add = [&](double strength) {
    const Exponent worst = rough.exponent(strength);
    curve.push_back({strength, worst.value, worst.se, false, worst.clear_sign(resolution)});
  };
  // An extension leaves the strengths below it as they are, so that the precise values there serve again.
  const double anchor = std::min(rough.first_limit, rough.last_strength);
  add(0);
  for (int k = count - 1; anchor / std::pow(spacing, k) < rough.last_strength / std::sqrt(spacing); --k)
    add(anchor / std::pow(spacing, k));
  add(rough.last_strength);
  return curve;
}

/// The samples after which the sign changes. A stretch that noise alone could explain is not a change.
std::vector<std::size_t> sign_changes(const Curve& curve, bool& starts_stable) {
  std::vector<std::size_t> changes;
  std::size_t last_clear = curve.size();
  starts_stable = false;
  for (std::size_t k = 0; k < curve.size(); ++k) {
    if (curve[k].sign == 0) continue;
    const bool stable = curve[k].value < 0;
    if (last_clear == curve.size()) {
      starts_stable = stable;
    } else if (stable != (curve[last_clear].value < 0)) {
      std::vector<std::size_t> crossings;
      for (std::size_t j = last_clear; j < k; ++j) {
        if ((curve[j].value < 0) != (curve[j + 1].value < 0)) crossings.push_back(j);
      }
      changes.push_back(crossings[crossings.size() / 2]);
    }
    last_clear = k;
  }
  return changes;
}

std::size_t lowest(const Curve& curve) {
  return std::ranges::min_element(curve, {}, &Sample::value) - curve.begin();
}

class Search {
 public:
  Search(const RoughCurve& rough, bool is_map, double resolution)
      : rough_(rough),
        is_map_(is_map),
        resolution_(resolution),
        curve_(rough_curve(rough, is_map ? resolution : survey_saving * resolution)) {}

  /// A precise value, which takes the place of a rough one.
  void insert(double strength, const Exponent& exponent) {
    auto place = std::ranges::lower_bound(curve_, strength, {}, &Sample::strength);
    const bool is_taken = place != curve_.end() && place->strength == strength;
    if (std::isnan(exponent.value) || (is_taken && place->precise)) return;
    if (is_taken) place = curve_.erase(place);
    curve_.insert(place, {strength, without_infinity(exponent.value), std::fmax(exponent.se, 0), true,
                          exponent.clear_sign(resolution_)});
  }

  /// False if there was nothing left to refine.
  bool refine(const PreciseCurve& precise) {
    std::vector<Window> windows;
    bool starts_stable = false;
    for (const std::size_t k : sign_changes(curve_, starts_stable)) add_window(windows, k, k + 1, 0);
    add_unclear_ends(windows);
    if (!is_map_) add_hidden_turns(windows);
    const std::size_t best = lowest(curve_);
    const bool may_be_stable =
        is_map_ || curve_[best].value < 4 * curve_[best].se + 0.25 * std::abs(curve_[0].value);
    if (may_be_stable && best > 0 && best + 1 < curve_.size())
      add_window(windows, best - 1, best + 1, curve_[best].value);
    if (windows.empty()) return false;

    std::vector<double> strengths;

    const int count = is_map_ ? 17 : 10;
    for (const Window window : windows) {
      for (int k = 0; k < count; ++k)
        strengths.push_back(std::lerp(window.from, window.to, k / (count - 1.0)));
      std::erase_if(curve_, [&](const Sample& sample) {
        return !sample.precise && sample.strength >= window.from && sample.strength <= window.to;
      });
    }
    const std::vector<Exponent> values = precise(strengths);
    for (std::size_t k = 0; k < strengths.size(); ++k) insert(strengths[k], values[k]);
    // The survey can succeed where the full average fails, as when the orbit escapes late.
    if (std::ranges::any_of(values, [](const Exponent& value) { return bool(value.orbit_failure); }) ||
        std::ranges::all_of(values, [](const Exponent& value) { return std::isnan(value.value); }))
      curve_.clear();
    return !curve_.empty();
  }

  StableRange result() const {
    if (curve_.empty()) return {};
    StableRange range{.searched_to = rough_.last_strength};
    bool stable = false;
    const std::vector<std::size_t> changes = sign_changes(curve_, stable);
    if (stable) range.intervals.push_back({{0}});
    for (const std::size_t k : changes) {
      const Sample& left = curve_[k];
      const Sample& right = curve_[k + 1];
      const double slope = (right.value - left.value) / (right.strength - left.strength);
      const Threshold zero{left.strength - left.value / slope, std::max(left.se, right.se) / std::abs(slope),
                           slope};
      stable = !stable;
      if (stable) {
        range.intervals.push_back({zero});
      } else {
        range.intervals.back().to = zero;
      }
    }
    const std::size_t best = lowest(curve_);
    if (!range.intervals.empty() && best + 1 < curve_.size()) {
      range.best_strength = curve_[best].strength;
      // Only a well without a bottom, like that of ln |1 − a|, is this deep at the resolution of the search.
      const bool bottomless = is_map_ && curve_[best].value < std::min(curve_[0].value, 0.0) - 12;
      range.best_exponent = bottomless ? -infinity : curve_[best].value;
    }
    return range;
  }

 private:
  /// A stable stretch counts as reaching an end of the curve if nothing clear lies between, so the survey's
  /// noise must not decide that.
  void add_unclear_ends(std::vector<Window>& windows) const {
    const auto add_end = [&](auto end, auto other_end) {
      const auto clear =
          std::find_if(end, other_end - 1, [](const Sample& sample) { return sample.sign != 0; });
      if (clear->sign > 0 || std::all_of(end, clear, std::mem_fn(&Sample::precise))) return;
      windows.push_back({std::min(end->strength, clear->strength), std::max(end->strength, clear->strength)});
    };
    add_end(curve_.begin(), curve_.end());
    add_end(curve_.rbegin(), curve_.rend());
  }

  /// Between two samples of one sign, or after the last, the survey may cross 0 by less than its noise.
  void add_hidden_turns(std::vector<Window>& windows) const {
    const auto is_clear = [](const Sample& sample) { return sample.sign != 0; };
    for (auto left = std::ranges::find_if(curve_, is_clear); left != curve_.end();) {
      const auto right = std::find_if(left + 1, curve_.end(), is_clear);
      const bool is_last = right == curve_.end();
      const bool turns = std::any_of(left + 1, right, [&](const Sample& sample) {
        return !sample.precise && sample.value * left->sign < 0;
      });
      // A stable stretch that runs into the end is left to add_unclear_ends.
      if (turns && (is_last ? left->sign > 0 : right->sign == left->sign))
        windows.push_back({left->strength, (is_last ? right - 1 : right)->strength});
      left = right;
    }
  }

  /// Around the samples first..last, unless they are precise and close enough. Rough samples that the survey
  /// cannot tell from `level` are taken in.
  void add_window(std::vector<Window>& windows, std::size_t first, std::size_t last, double level) const {
    const double from = curve_[first].strength;
    const double to = curve_[last].strength;
    const double fine_enough = is_map_ ? 1e-7 : 0.05 * static_cast<double>(last - first);
    if (std::all_of(&curve_[first], &curve_[last] + 1, [](const Sample& sample) { return sample.precise; })) {
      const double change = std::max(curve_[first].value, curve_[last].value) -
                            std::min({curve_[first].value, curve_[last].value, level});
      if (to - from > fine_enough * to && change > 16 * curve_[first].se && level != lowest_exponent)
        windows.push_back({from, to});
      return;
    }
    const auto takes_in = [&](const Sample& sample) {
      const bool near = sample.strength > from / rough_.ratio && sample.strength < to * rough_.ratio;
      return !sample.precise && (near || std::abs(sample.value - level) < 3 * sample.se);
    };
    while (first > 0 && takes_in(curve_[first - 1])) --first;
    while (last + 1 < curve_.size() && takes_in(curve_[last + 1])) ++last;
    windows.push_back({curve_[first].strength, curve_[last].strength});
  }

  const RoughCurve& rough_;
  bool is_map_;
  double resolution_;
  Curve curve_;
};

}  // namespace

std::vector<double> survey_strengths(double limit, bool is_map, int extensions) {
  // A map costs little, and its exponent has narrow wells.
  const int count = is_map ? 255 : 63;
  const double ratio = std::pow(2000.0, 1.0 / (count - 1));
  std::vector<double> strengths{0};
  for (int k = count - 1; k >= -extensions * (is_map ? 47 : 12); --k)
    strengths.push_back(limit / std::pow(ratio, k));
  return strengths;
}

Averaging for_survey(Averaging averaging, bool is_map) {
  if (!is_map) averaging.time /= survey_saving;
  averaging.is_survey = true;
  return averaging;
}

StableRange search_thresholds(const RoughCurve& rough, const PreciseCurve& precise, bool is_map,
                              double resolution, const std::optional<KnownExponent>& known) {
  Search search(rough, is_map, resolution);
  if (known) search.insert(known->strength, known->exponent);
  for (int pass = 0; pass < (is_map ? 10 : 4) && search.refine(precise);) ++pass;
  return search.result();
}

void sharpen_thresholds(StableRange& range, double first_limit, const OtherOrbits& other_orbits) {
  std::vector<Threshold*> doubtful;
  std::vector<double> strengths;
  double orbits = 1;
  for (Interval& interval : range.intervals) {
    for (Threshold* threshold : {&interval.from, &interval.to}) {
      if (!(threshold->se > 0.01 * threshold->strength)) continue;
      if (threshold->strength <= first_limit)
        orbits = std::clamp(std::ceil(std::pow(100 * threshold->se / threshold->strength, 2)), orbits, 8.0);
      doubtful.push_back(threshold);
      strengths.push_back(threshold->strength);
    }
  }
  const auto others = other_orbits(strengths, static_cast<std::size_t>(orbits) - 1);
  for (std::size_t k = 0; k < doubtful.size(); ++k) {
    Threshold& threshold = *doubtful[k];
    RunningMean values;
    RunningMean squared_errors;
    values.add(0);  // which the first orbit gives here
    squared_errors.add(std::pow(threshold.se * threshold.slope, 2));
    for (const std::vector<Exponent>& orbit : others) {
      values.add(orbit[k].value);
      squared_errors.add(orbit[k].se * orbit[k].se);
    }
    if (others.empty() || !std::isfinite(values.mean() + squared_errors.mean())) continue;
    threshold.strength = std::max(0.0, threshold.strength - values.mean() / threshold.slope);
    // Episodes that outlast a block show only in the scatter between orbits.
    const double variance = std::max(squared_errors.mean(), values.variance() * orbits / (orbits - 1));
    threshold.se = std::sqrt(variance / orbits) / std::abs(threshold.slope);
  }
}

}  // namespace syncscape
