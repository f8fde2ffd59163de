// Finds the strengths at which an exponent is negative, and the one at which it is least. It sees only the
// exponent's values, and so serves measurement and theory alike.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "sim/exponents/exponent.hpp"
#include "support/named_fields.hpp"
#include "support/self_check.hpp"

namespace syncscape {

/// Stands for an exponent of −∞ where values are interpolated. Only a map has one, and its time has no unit.
inline constexpr double lowest_exponent = -750;

inline double without_infinity(double exponent) { return exponent == -infinity ? lowest_exponent : exponent; }

/// A strength at which stability changes, or an end of the search.
struct Threshold {
  double strength = 0;
  double se = 0;
  double slope = 0;  ///< of the exponent there

  SYNCSCAPE_NAMED_FIELDS(strength, se, slope)
};

struct Interval {
  Threshold from;
  Threshold to{infinity};  ///< infinite if still stable where the search ends

  SYNCSCAPE_NAMED_FIELDS(from, to)
};

struct StableRange {
  std::vector<Interval> intervals;
  double searched_from = 0;
  double searched_to = 0;  ///< 0 if there was no search, or if it was found wrong
  /// NaN if nothing is stable, or if the exponent is still falling where the search ends.
  double best_strength = not_a_number;
  double best_exponent = not_a_number;
  SelfChecks checks;

  SYNCSCAPE_NAMED_FIELDS(intervals, searched_from, searched_to, best_strength, best_exponent, checks)
};

/// Of a first survey: 0, and then from a 2000th of the limit to the limit in equal ratios. Each extension
/// goes on in the same ratios, a little over four times as far.
std::vector<double> survey_strengths(double limit, bool is_map, int extensions = 0);

/// The shorter average of a survey.
Averaging for_survey(Averaging averaging, bool is_map);

struct RoughCurve {
  std::function<Exponent(double strength)> exponent;
  double last_strength;
  double ratio;        ///< of the survey behind it
  double first_limit;  ///< where that would end without extensions
};

/// A strength whose exponent is known.
struct KnownExponent {
  double strength;
  Exponent exponent;
};

using PreciseCurve = std::function<std::vector<Exponent>(std::span<const double> strengths)>;

/// `precise` is called a few times, each for all the strengths of one pass.
StableRange search_thresholds(const RoughCurve& rough, const PreciseCurve& precise, bool is_map,
                              double resolution, const std::optional<KnownExponent>& known = {});

/// Gives the exponents on each of several further, independent orbits.
using OtherOrbits =
    std::function<std::vector<std::vector<Exponent>>(std::span<const double> strengths, std::size_t orbits)>;

/// Where the exponent is flat, one orbit leaves a threshold uncertain, so up to eight are pooled until the
/// standard error is 1%. A threshold beyond the first limit is costly, and only shares the orbits that others
/// need.
void sharpen_thresholds(StableRange& range, double first_limit, const OtherOrbits& other_orbits);

}  // namespace syncscape
