// The survey gives a rough curve. Each pass then replaces the stretches around its zeros and its minimum with
// values of Λ itself, until they are known as well as the averaging allows.
#include "validation/stable_range.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {
namespace {

struct Sample {
  double strength;
  double value;
  double se;
  bool precise;
};
using Curve = std::vector<Sample>;

struct Window {
  double from;
  double to;
};

Curve rough_curve(const StabilityMap& map) {
  Curve curve;
  const double spacing = std::pow(map.ratio(), 0.25);
  const auto count = static_cast<int>(std::log(1e4) / std::log(spacing));
  for (int k = count; k >= 0; --k) {
    const double strength = k == count ? 0 : map.last_strength() / std::pow(spacing, k);
    const Exponent worst = map.worst(strength);
    curve.push_back({strength, worst.value, worst.se, false});
  }
  return curve;
}

/// The samples after which the sign changes. A stretch that noise alone could explain is not a change.
std::vector<std::size_t> sign_changes(const Curve& curve, double resolution, bool& starts_stable) {
  std::vector<std::size_t> changes;
  std::size_t last_clear = curve.size();
  starts_stable = false;
  for (std::size_t k = 0; k < curve.size(); ++k) {
    if (std::abs(curve[k].value) <= 2 * curve[k].se + resolution) continue;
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
  Search(MasterStability& msf, const StabilityMap& map)
      : msf_(msf), map_(map), resolution_(msf.averaging().resolution()), curve_(rough_curve(map)) {}

  /// False if there was nothing left to refine.
  bool refine(Arguments riders, const ProgressReport& progress) {
    std::vector<Window> windows;
    bool starts_stable = false;
    for (const std::size_t k : sign_changes(curve_, resolution_, starts_stable))
      add_window(windows, k, k + 1, 0);
    const std::size_t best = lowest(curve_);
    const bool may_be_stable =
        msf_.is_map() || curve_[best].value < 4 * curve_[best].se + 0.25 * std::abs(curve_[0].value);
    if (may_be_stable && best > 0 && best + 1 < curve_.size())
      add_window(windows, best - 1, best + 1, curve_[best].value);
    if (windows.empty()) return false;

    std::vector<double> strengths;
    std::vector<std::vector<std::complex<double>>> lists;
    const int count = msf_.is_map() ? 17 : 10;
    for (const Window window : windows) {
      for (int k = 0; k < count; ++k) {
        strengths.push_back(std::lerp(window.from, window.to, k / (count - 1.0)));
        lists.push_back(map_.contenders(strengths.back(), msf_.is_map() ? 32 : 4));
      }
      std::erase_if(curve_, [&](const Sample& sample) {
        return !sample.precise && sample.strength >= window.from && sample.strength <= window.to;
      });
    }
    if (!riders.empty()) lists.emplace_back(riders.begin(), riders.end());
    const std::vector<Exponent> values = largest_exponents(msf_, lists, progress);
    for (std::size_t k = 0; k < strengths.size(); ++k) {
      const auto place = std::ranges::lower_bound(curve_, strengths[k], {}, &Sample::strength);
      if (std::isnan(values[k].value) || (place != curve_.end() && place->strength == strengths[k])) continue;
      curve_.insert(place, {strengths[k], std::max(values[k].value, lowest_exponent),
                            std::fmax(values[k].se, 0), true});
    }
    return true;
  }

  StableRange result() const {
    StableRange range{.searched_to = map_.last_strength()};
    bool stable = false;
    const std::vector<std::size_t> changes = sign_changes(curve_, resolution_, stable);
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
      const bool bottomless = msf_.is_map() && curve_[best].value < std::min(curve_[0].value, 0.0) - 12;
      range.best_exponent = bottomless ? -infinity : curve_[best].value;
    }
    return range;
  }

 private:
  /// Around the samples first..last, unless they are precise and close enough. Rough samples that the survey
  /// cannot tell from `level` are taken in.
  void add_window(std::vector<Window>& windows, std::size_t first, std::size_t last, double level) const {
    const double from = curve_[first].strength;
    const double to = curve_[last].strength;
    const double fine_enough = msf_.is_map() ? 1e-7 : 0.05 * static_cast<double>(last - first);
    if (std::all_of(&curve_[first], &curve_[last] + 1, [](const Sample& sample) { return sample.precise; })) {
      const double change = std::max(curve_[first].value, curve_[last].value) -
                            std::min({curve_[first].value, curve_[last].value, level});
      if (to - from > fine_enough * to && change > 16 * curve_[first].se && level > lowest_exponent)
        windows.push_back({from, to});
      return;
    }
    const auto takes_in = [&](const Sample& sample) {
      const bool near = sample.strength > from / map_.ratio() && sample.strength < to * map_.ratio();
      return !sample.precise && (near || std::abs(sample.value - level) < 3 * sample.se);
    };
    while (first > 0 && takes_in(curve_[first - 1])) --first;
    while (last + 1 < curve_.size() && takes_in(curve_[last + 1])) ++last;
    windows.push_back({curve_[first].strength, curve_[last].strength});
  }

  MasterStability& msf_;
  const StabilityMap& map_;
  double resolution_;
  Curve curve_;
};

}  // namespace

std::vector<Exponent> largest_exponents(MasterStability& msf,
                                        std::span<const std::vector<std::complex<double>>> lists,
                                        const ProgressReport& progress) {
  std::vector<std::complex<double>> arguments;
  for (const auto& list : lists) arguments.insert(arguments.end(), list.begin(), list.end());
  msf(arguments, progress);
  std::vector<Exponent> largest;
  for (const auto& list : lists) {
    largest.push_back(std::ranges::max(msf(list), {}, [](const Exponent& exponent) {
      return std::isnan(exponent.value) ? infinity : exponent.value;
    }));
  }
  return largest;
}

StableRange find_stable_range(MasterStability& msf, const StabilityMap& map, Arguments riders,
                              const ProgressReport& progress) {
  double share = 1;
  StableRange range;
  if (std::isinf(map.last_strength())) {
    // Every eigenvalue is 0, so the strength does not matter.
    range.searched_to = infinity;
    if (map.at_zero().value < -2 * map.at_zero().se) range.intervals.push_back({{0}});
  } else if (map.last_strength() > 0) {
    Search search(msf, map);
    const int passes = msf.is_map() ? 10 : 4;
    for (int pass = 0; pass < passes && search.refine(riders, part_of(progress, 0.9 * share)); ++pass)
      share *= 0.1;
    range = search.result();
  }
  if (progress) progress(share);
  return range;
}

void sharpen_thresholds(StableRange& range, const MasterStability& msf, int threads,
                        const ProgressReport& progress) {
  std::vector<Threshold*> doubtful;
  std::vector<std::complex<double>> arguments;
  double orbits = 1;
  for (Interval& interval : range.intervals) {
    for (Threshold* threshold : {&interval.from, &interval.to}) {
      if (!(threshold->se > 0.01 * threshold->strength)) continue;
      orbits = std::clamp(std::ceil(std::pow(100 * threshold->se / threshold->strength, 2)), orbits, 8.0);
      doubtful.push_back(threshold);
      arguments.emplace_back(threshold->strength);
    }
  }
  std::vector<std::vector<Exponent>> others(static_cast<std::size_t>(orbits) - 1);
  run_tasks(others.size(), threads, [&](std::size_t k) {
    others[k] = msf.on_other_orbit(k)(arguments, part_of(progress, 1 / (orbits - 1)));
  });
  for (std::size_t k = 0; k < doubtful.size(); ++k) {
    double mean = 0;  // the first orbit gives 0 here
    for (const std::vector<Exponent>& values : others) mean += values[k].value / orbits;
    if (!std::isfinite(mean)) continue;
    doubtful[k]->strength = std::max(0.0, doubtful[k]->strength - mean / doubtful[k]->slope);
    doubtful[k]->se /= std::sqrt(orbits);
  }
}

}  // namespace syncscape
