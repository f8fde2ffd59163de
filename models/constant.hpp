// Numbers that are written as expressions.
#pragma once

#include "models/tokens.hpp"

namespace syncscape {

/// Of text such as "8/3" or "2*pi".
double evaluate_constant(const SourceText& source);

}  // namespace syncscape
