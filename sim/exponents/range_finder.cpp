#include "sim/exponents/range_finder.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace syncscape {
namespace {

Threshold mirrored(const Threshold& threshold) {
  return {0 - threshold.strength, threshold.se, -threshold.slope};
}

/// Adds the negative side, whose strengths come without their sign.
StableRange join_sides(const StableRange& negative, StableRange range) {
  if (negative.searched_to == 0 || range.searched_to == 0) return {};
  const auto is_still_falling = [](const StableRange& side) {
    return !side.intervals.empty() && std::isnan(side.best_strength);
  };
  if (is_still_falling(negative) || is_still_falling(range)) {
    range.best_strength = range.best_exponent = not_a_number;
  } else if (!negative.intervals.empty() && !(range.best_exponent <= negative.best_exponent)) {
    range.best_strength = 0 - negative.best_strength;
    range.best_exponent = negative.best_exponent;
  }
  range.searched_from = -negative.searched_to;
  for (const auto& [near, far] : negative.intervals) {
    const Threshold from = std::isinf(far.strength) ? Threshold{range.searched_from} : mirrored(far);
    if (near.strength == 0 && !range.intervals.empty() && range.intervals.front().from.strength == 0) {
      range.intervals.front().from = from;
    } else {
      range.intervals.insert(range.intervals.begin(), {from, mirrored(near)});
    }
  }
  return range;
}

/// Each end of an interval may be off by so many of its standard errors.
bool bears_out(const StableRange& range, double strength, bool is_stable, double errors) {
  const double margin = is_stable ? errors : -errors;
  return is_stable == std::ranges::any_of(range.intervals, [&](const Interval& interval) {
           return strength >= interval.from.strength - margin * interval.from.se &&
                  strength <= interval.to.strength + margin * interval.to.se;
         });
}

}  // namespace

SearchReach RangeFinder::reach_of(double strength) const {
  constexpr int most_extensions = 40;
  const double growth = survey_strengths(1, is_map_, 1).back();
  SearchReach reach{strength < 0 ? -1 : 1};
  while (first_limit_ * std::pow(growth, reach.extensions) < std::abs(strength) &&
         reach.extensions < most_extensions)
    ++reach.extensions;
  return reach;
}

SearchReach RangeFinder::extended(SearchReach reach) {
  // Each extension makes the linearized equations of a flow four times as stiff.
  constexpr int most_added = 3;
  const auto [entry, is_new] = extended_.try_emplace(reach, reach);
  SearchReach& further = entry->second;
  for (; is_new && may_extend_ && further.extensions < reach.extensions + most_added; ++further.extensions) {
    const RoughCurve rough = curve_.survey(further);
    const double intended = survey_strengths(first_limit_, is_map_, further.extensions).back();
    if (!(rough.last_strength > 0.99 * intended)) break;
    const Exponent last = rough.exponent(rough.last_strength);
    const double fall = rough.exponent(rough.last_strength / 2).value - last.value;
    if (last.clear_sign(resolution_) < 0 ||
        !(fall > std::max({last.se, 0.01 * std::abs(last.value), 16 * resolution_})))
      break;
  }
  return further;
}

const StableRange& RangeFinder::side(SearchReach reach) {
  reach = extended(reach);
  if (!sides_.contains(reach)) sides_[reach] = curve_.search(reach, {});
  return sides_[reach];
}

StableRange RangeFinder::around(double strength) {
  const StableRange& own = side(reach_of(strength));
  return strength < 0 ? join_sides(own, side({})) : own;
}

StableRange RangeFinder::beside(std::span<const KnownExponent> known) {
  const StableRange& range = side({});
  const auto missed = std::ranges::find_if(known, [&](const KnownExponent& one) {
    const int sign = one.exponent.clear_sign(resolution_);
    return sign != 0 && one.strength > 0 && one.strength < range.searched_to &&
           !bears_out(range, one.strength, sign < 0, 2);
  });
  return missed == known.end() ? range : curve_.search(extended({}), *missed);
}

StableRange RangeFinder::confirmed(const KnownExponent& own) {
  StableRange range = around(own.strength);
  const int sign = own.exponent.clear_sign(resolution_);
  if (range.searched_to == 0 || sign == 0 || own.strength < range.searched_from ||
      own.strength > range.searched_to)
    return range;
  if (!bears_out(range, own.strength, sign < 0, 0)) {
    range =
        curve_.search(extended(reach_of(own.strength)), KnownExponent{std::abs(own.strength), own.exponent});
    if (own.strength < 0) range = join_sides(range, side({}));
  }
  if (range.searched_to > 0 && bears_out(range, own.strength, sign < 0, 2)) {
    range.checks = {{"stable_strengths"}};
    return range;
  }
  return {.checks = {{"stable_strengths", false,
                      "There are no stable strengths to report, since what the search found contradicts the "
                      "exponent at this "
                      "strength. Raise measure.averaging_time, or set measure.msf_limit nearer to the "
                      "strengths that matter."}}};
}

}  // namespace syncscape
