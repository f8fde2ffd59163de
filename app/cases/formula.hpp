// How a case says what to compare. docs/validation.md has the forms.
#pragma once

#include <map>

#include "app/cases/case_value.hpp"

namespace syncscape {

using NamedValues = std::map<std::string, CaseValue, std::less<>>;

/// A formula is a number, a flag, a path into `points`, an expression in `names`, a reduction, or a list of
/// formulas. Throws if it is malformed, whatever the data.
CaseValue evaluate_formula(const Value& formula, const Value& points, const NamedValues& names);

}  // namespace syncscape
