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

using Cells = std::span<const std::string_view>;

/// One cell is always left.
Cells without_empty_end(Cells cells);

/// Cells are separated by tabs, semicolons, commas, bars or spaces, and may be quoted as in CSV. Blank rows
/// are skipped, and so are rules and comments, which start with # or %. A comma within a cell is a decimal
/// mark. Python's tuples and dictionaries are single cells.
class TextTable {
 public:
  struct Comment {
    char mark;
    std::vector<std::string_view> words;
    int line;
  };

  TextTable(std::string text, std::string source, std::optional<char> separator = {});
  TextTable(const TextTable&) = delete;
  TextTable& operator=(const TextTable&) = delete;

  std::size_t rows() const { return rows_.size(); }
  std::span<const std::string_view> operator[](std::size_t row) const {
    return std::span(cells_).subspan(rows_[row].first, rows_[row].count);
  }
  /// Empty beyond the end of the row.
  std::string_view cell(std::size_t row, std::size_t column) const {
    return column < rows_[row].count ? cells_[rows_[row].first + column] : "";
  }
  bool is_quoted(std::size_t row, std::size_t column) const;
  char separator() const { return separator_; }
  std::string_view text() const { return text_; }
  const std::string& source() const { return source_; }
  /// The comments above the first row.
  std::span<const Comment> heading() const { return heading_; }
  /// The last of those, which may name the columns.
  std::span<const std::string_view> commented_header() const;
  /// Whether links are directed, if a comment says so as KONECT's and SNAP's do.
  std::optional<bool> stated_direction() const;
  Place place(std::size_t row) const { return {source_, rows_[row].line}; }

  /// Throws unless the cell holds a finite number, True or False, or if its comma or point could be a mark of
  /// thousands.
  double number(std::size_t row, std::size_t column) const;

 private:
  struct Row {
    std::size_t first;
    std::size_t count;
    int line;
  };

  void find_decimal_marks();
  bool may_group_thousands(std::string_view cell) const;
  void read_row(std::string_view& rest, int& line);
  std::string_view read_quoted(std::string_view& rest, int& line);

  std::string text_;
  std::string source_;
  char separator_ = ' ';
  std::vector<std::string_view> cells_;
  std::vector<Row> rows_;
  std::vector<Comment> heading_;
  bool shows_decimal_comma_ = false;
  bool shows_decimal_point_ = false;
  std::deque<std::string> unquoted_;
};

}  // namespace syncscape
