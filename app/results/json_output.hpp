#pragma once

#include <functional>
#include <iosfwd>

#include "app/scenario/value.hpp"

namespace syncscape {

/// {"format": 1, "points": [...]}, one point a line. Numbers that are not finite become null.
void write_json(std::ostream& stream, std::size_t points, const std::function<Table(std::size_t)>& record_of);

}  // namespace syncscape
