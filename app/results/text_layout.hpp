// The pieces that every readable summary is made of.
#pragma once

#include <complex>

#include "app/results/notes.hpp"

namespace syncscape {

using Row = std::vector<std::string>;

/// Columns as wide as their cells.
std::string aligned(std::span<const Row> rows);

/// "-" for NaN.
std::string show(double number, int digits = 4);
std::string show(std::complex<double> number);
/// To the digits that its standard error supports.
std::string show(double value, double se);
std::string show_intervals(std::span<const Interval> intervals, std::string_view symbol, double scale);
std::string show_unit(const Model& model);

/// The start of a sweep's table: its heading, and then one row for each point.
std::vector<Row> sweep_rows(const Plan& plan);

/// Each different note once, with the points that it concerns. There is one list of notes for each point.
std::string show_notes(std::span<const Notes> notes);

}  // namespace syncscape
