// How a case says what to compare. docs/validation.md has the forms.
#pragma once

#include <map>

#include "app/cases/quantity.hpp"

namespace syncscape {

using NamedQuantities = std::map<std::string, Quantity, std::less<>>;

/// A formula is a number, a flag, a path into `points`, an expression in `names`, a reduction, or a list of
/// formulas. Throws if it is malformed, whatever the data.
Quantity evaluate_formula(const Value& formula, const Value& points, const NamedQuantities& names);

}  // namespace syncscape
