// The pieces that every readable summary is made of.
#pragma once

#include <complex>

#include "app/results/notes.hpp"

namespace syncscape {

using Row = std::vector<std::string>;

/// A paragraph that hangs from its head.
std::string wrapped(std::string_view text, std::string_view head = "-");

/// Columns as wide as their cells.
std::string aligned(std::span<const Row> rows);

/// "-" for NaN.
std::string show(double number, int digits = 4);
std::string show(std::complex<double> number);
/// To the digits that its standard error supports.
std::string show(double value, double se);
std::string show_intervals(const StableRange& range, std::string_view symbol, double scale);
std::string show_searched(const StableRange& range, std::string_view symbol, double scale);
/// How many passed, and which failed.
std::string show_checks(const SelfChecks& checks);
std::string show_unit(const Model& model);

/// The heading of a sweep's table and the start of one point's row.
std::vector<Row> sweep_rows(const Plan& plan, std::size_t point);

/// A row for each of the first points of a sweep, and their notes.
class SweepTable {
 public:
  explicit SweepTable(const Plan& plan) : plan_(plan) {}

  bool is_full() const { return notes_.size() == 1000; }
  /// The next point, as pairs of a heading and a cell.
  void add(const std::vector<Row>& cells, Notes notes);
  /// Without the columns that are "-" throughout.
  std::string text() const;
  std::string notes() const;

 private:
  const Plan& plan_;
  std::vector<Row> rows_;
  std::vector<Notes> notes_;
};

/// Notes that differ only in their numbers are given once, with the points that they concern. There is one
/// list of notes for each point.
std::string show_notes(std::span<const Notes> notes);

}  // namespace syncscape
