// Sentences that explain a result where its numbers alone would puzzle or mislead.
#pragma once

#include "app/study/point_result.hpp"

namespace syncscape {

using Notes = std::vector<std::string>;

/// A clause. With `step_is_sound` false, it mentions that a fixed step may be to blame.
std::string describe_failure(const Failure& failure, bool step_is_sound);

/// Adds why the exponent has no value, if it has none and there is a reason. `which` names it.
void explain_missing(const Exponent& exponent, std::string_view which, Notes& notes);

/// `symbol` is the range's variable, and its ends are multiplied by `scale`.
void explain_range(const StableRange& range, std::string_view symbol, double scale, Notes& notes);

void explain_jumps(const Unit& unit, Notes& notes);

Notes run_notes(const SweepPoint& point, const PointResult& result);

}  // namespace syncscape
