// Decides how far, and on which sides of 0, to search for stable strengths, and holds the answer to the run
// that it is reported with. Like the search itself, it serves measurement and theory alike.
#pragma once

#include <map>

#include "sim/exponents/threshold_search.hpp"

namespace syncscape {

struct SearchLimit {
  double size = 100;
  bool is_open =
      false;  ///< the user did not give it, so it may be extended while the exponent is positive and falling
};

/// One side of 0, and how often the limit is extended there.
struct SearchReach {
  int sign = 1;
  int extensions = 0;

  auto operator<=>(const SearchReach&) const = default;
};

/// An exponent as a function of the strength. Strengths are given and returned without their sign.
class StrengthCurve {
 public:
  virtual ~StrengthCurve() = default;

  /// Its last strength is 0 if the exponent has no value.
  virtual RoughCurve survey(SearchReach reach) = 0;

  /// With `known`, the search has missed that value before, and should take more care.
  virtual StableRange search(SearchReach reach, const std::optional<KnownExponent>& known) = 0;
};

/// What it gives for a strength does not depend on which others it was asked about.
class RangeFinder {
 public:
  /// `first_limit` is the strength at which a search without extensions ends.
  RangeFinder(StrengthCurve& curve, double first_limit, bool may_extend, bool is_map, double resolution)
      : curve_(curve),
        first_limit_(first_limit),
        may_extend_(may_extend),
        is_map_(is_map),
        resolution_(resolution) {}

  /// The least that covers this strength.
  SearchReach reach_of(double strength) const;

  /// Covers the strength. Negative strengths are searched only if it is negative.
  StableRange around(double strength);

  /// The same, with the check "stable_strengths": the range must hold the strength exactly if its exponent is
  /// negative. If it does not, the search is repeated with that knowledge, and if that fails too there is no
  /// range.
  StableRange confirmed(const KnownExponent& own);

  /// The same as around(0), but if that contradicts one of these values, it is sought again with that
  /// knowledge.
  StableRange beside(std::span<const KnownExponent> known);

 private:
  SearchReach extended(SearchReach reach);
  const StableRange& side(SearchReach reach);

  StrengthCurve& curve_;
  double first_limit_;
  bool may_extend_;
  bool is_map_;
  double resolution_;
  std::map<SearchReach, SearchReach> extended_;
  std::map<SearchReach, StableRange> sides_;
};

}  // namespace syncscape
