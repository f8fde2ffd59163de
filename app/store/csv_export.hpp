// A result as tidy CSV: one heading, then one observation a line.
#pragma once

#include <iosfwd>

#include "app/store/hdf5_result.hpp"

namespace syncscape {

// Each streams its table, and stops early if the stream fails.
void export_summary(const ResultReader& result, std::ostream& out);
void export_errors(const ResultReader& result, std::ostream& out);
void export_states(const ResultReader& result, std::ostream& out);

}  // namespace syncscape
