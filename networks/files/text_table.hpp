// Text split into rows and cells, with the separator found from the content.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/errors.hpp"

namespace syncscape {

/// Cells are separated by tabs, semicolons, commas or spaces, and may be quoted as in CSV. Blank rows are
/// skipped, and so are comments, which start with # or %. With tabs or semicolons a comma is a decimal mark.
class TextTable {
 public:
  TextTable(std::string text, std::string source);
  TextTable(const TextTable&) = delete;
  TextTable& operator=(const TextTable&) = delete;

  std::size_t rows() const { return rows_.size(); }
  std::span<const std::string_view> operator[](std::size_t row) const {
    return std::span(cells_).subspan(rows_[row].first, rows_[row].count);
  }
  /// The comments above the first row.
  std::span<const std::string_view> heading() const { return heading_; }
  Place place(std::size_t row) const { return {source_, rows_[row].line}; }

  std::optional<double> as_number(std::string_view cell) const;
  /// Throws unless the cell holds a finite number.
  double number(std::size_t row, std::size_t column) const;

 private:
  struct Row {
    std::size_t first;
    std::size_t count;
    int line;
  };

  void read_row(std::string_view& rest, int& line);
  std::string_view read_quoted(std::string_view& rest, int& line);

  std::string text_;
  std::string source_;
  char separator_ = ' ';
  std::vector<std::string_view> cells_;
  std::vector<Row> rows_;
  std::vector<std::string_view> heading_;
  std::deque<std::string> unquoted_;
};

}  // namespace syncscape
