// Writes a network so that parse_network gives it back: the same nodes in the same order, and every bit of
// each weight.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string_view>

#include "networks/network.hpp"

namespace syncscape {

enum class OutputFormat : std::uint8_t { csv, matrix_market, graphml };

/// From ".csv", ".mtx" or ".graphml".
std::optional<OutputFormat> output_format(std::string_view extension);

void write_network(std::ostream& out, const Network& network, OutputFormat format);

/// What Matrix Market has no place for goes in these comments.
inline constexpr std::string_view rows_comment = "% Row i holds the inputs of node i.";
inline constexpr std::string_view from_zero_comment = "% The node of row 1 is called 0.";
inline constexpr std::string_view label_comment = "% label: ";

/// A spreadsheet would run a cell that starts with one of these, so in CSV an apostrophe goes before it.
inline constexpr std::string_view formula_starts = "=+-@'";

/// Printable, quoted where a reader needs that, and never a formula.
std::string csv_cell(std::string text);

}  // namespace syncscape
