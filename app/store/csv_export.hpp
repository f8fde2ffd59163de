// A result as tidy CSV: one heading, then one observation a line.
#pragma once

#include <iosfwd>

#include "app/results/result.hpp"

namespace syncscape {

// Each streams its table, and stops early if the stream fails.
void export_summary(const Result& result, std::ostream& out);
void export_errors(const Result& result, std::ostream& out);
void export_states(const Result& result, std::ostream& out);
/// Of `msf` or `lyapunov`: a line for each value of Λ or each exponent.
void export_values(const Result& result, std::ostream& out);

}  // namespace syncscape
