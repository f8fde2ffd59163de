#pragma once

#include "app/scenario/value.hpp"

namespace syncscape {

/// The pieces of all points together are {"format": 1, "points": [...]}, one point a line. Numbers that are
/// not finite become null.
std::string json_piece(const Table& record, std::size_t point, std::size_t points);

/// On one line.
std::string json_text(const Value& value);

/// Reads back what the pieces make.
List json_points(std::string_view text);

}  // namespace syncscape
