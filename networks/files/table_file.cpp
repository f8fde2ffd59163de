// Tells an edge list from a matrix, and finds where it starts.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "networks/files/file_links.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

std::size_t filled_cells(std::span<const std::string_view> row) {
  return row.size() - std::ranges::count(row, "");
}

std::size_t number_cells(const TextTable& table, std::size_t row) {
  return std::ranges::count_if(table[row],
                               [&](std::string_view cell) { return parse_decimal(cell).has_value(); });
}

/// A line that starts with a word, above nothing but numbers, and is neither their header nor a link.
bool is_title_of_numbers(const TextTable& table, std::size_t row) {
  const std::size_t last = table.rows() - 1;
  if (table[row][0].empty() || parse_decimal(table[row][0]) || last - row < 2) return false;
  for (std::size_t below = std::max(row + 1, last - std::min<std::size_t>(last, 20)); below <= last;
       ++below) {
    if (number_cells(table, below) != filled_cells(table[below])) return false;
  }
  const bool starts_with_two_words = table[row].size() > 1 && !parse_decimal(table[row][1]);
  return filled_cells(table[row]) != filled_cells(table[last]) ||
         (starts_with_two_words && number_cells(table, row) > 0);
}

/// The first row below a title, if there is one.
std::size_t find_start(const TextTable& table) {
  const std::size_t searched = std::min<std::size_t>(table.rows() - 1, 10);
  for (std::size_t row = 0; row < searched; ++row) {
    if (is_edge_header(table[row])) return row;
  }
  for (std::size_t row = 0; row < searched && number_cells(table, row) < 2; ++row) {
    if (table[row][0].empty() && filled_cells(table[row]) > 1) return row;
  }
  std::size_t row = 0;
  while (row < searched && ((filled_cells(table[row]) == 1 && !parse_decimal(table[row][0])) ||
                            is_title_of_numbers(table, row)))
    ++row;
  return row;
}

/// Whether the top row ends with the labels that start the other rows.
bool repeats_labels(const TextTable& table, std::size_t first) {
  const std::size_t nodes = table.rows() - first - 1;
  if (nodes < 2 || table[first].size() < nodes || parse_decimal(table[first + 1][0])) return false;
  const std::set<std::string_view> top(table[first].begin(), table[first].end());
  std::set<std::string_view> side;
  for (std::size_t row = first + 1; row < table.rows(); ++row) {
    if (table[row].size() <= nodes) return false;
    side.insert(table[row][0]);
  }
  return side.size() == nodes && std::ranges::includes(top, side);
}

TableFormat find_format(const TextTable& table, std::size_t first) {
  if (table[first][0].empty() || repeats_labels(table, first)) return TableFormat::matrix;
  const std::size_t last = table.rows() - 1;
  const bool has_header = first < last && number_cells(table, first) == 0 && number_cells(table, last) > 0;
  if (has_header) ++first;
  const std::size_t rows = table.rows() - first;
  const std::size_t columns = filled_cells(table[first]);
  const bool has_two_names =
      table[first].size() > 1 && !table[first][1].empty() && !parse_decimal(table[first][1]);
  if (has_two_names || table.has_dictionaries()) return TableFormat::edges;
  if (columns > 4) return rows > 2 * columns ? TableFormat::edges : TableFormat::matrix;
  if (rows > std::max<std::size_t>(4, columns + 1)) return TableFormat::edges;

  // A small table needs a closer look.
  const bool has_row_labels = !parse_decimal(table[first][0]);
  bool could_be_edges = true;
  bool has_idle_link = false;
  for (std::size_t row = first; row <= last; ++row) {
    if (table[row].size() < 2 || filled_cells(table[row]) != columns) return TableFormat::edges;
    for (const std::string_view cell : table[row].first(2).subspan(has_row_labels ? 1 : 0)) {
      const std::optional<double> value = parse_decimal(cell);
      if (!value) return TableFormat::edges;
      could_be_edges = could_be_edges && *value >= 0 && *value == std::floor(*value);
    }
    has_idle_link =
        has_idle_link || table[row][0] == table[row][1] || (columns > 2 && parse_decimal(table[row][2]) == 0);
  }
  if (!could_be_edges || (rows == 4 && columns == 4 && has_idle_link)) return TableFormat::matrix;
  // One row more is a matrix under numbered columns, and one less a matrix that was cut short.
  const bool nearly_square =
      !has_header && columns > 2 && has_idle_link && (rows + 1 == columns || rows == columns + 1);
  if (rows + (has_row_labels ? 1 : 0) != columns && !nearly_square) return TableFormat::edges;
  if (rows == 1) return TableFormat::edges;
  throw InputError(
      table.place(first),
      fmt::format("this {0} × {1} table could be a matrix or a list of {0} links", rows, columns),
      R"(Set network.format to "matrix" or "edges".)");
}

bool is_edge_list(const TextTable& table, std::size_t first, const FileOptions& options) {
  if (options.format) return options.format == TableFormat::edges;
  if (is_edge_header(table[first]) || is_edge_header(table.commented_header())) return true;
  if (table.stated_direction().has_value() && table.heading()[0].mark == '%') return true;  // KONECT
  if (options.weight && !std::holds_alternative<bool>(*options.weight)) return true;
  if (options.rows && table.rows() - first <= table[first].size() + 1) return false;
  return find_format(table, first) == TableFormat::edges;
}

}  // namespace

FileLinks read_table_file(std::string text, const std::string& path, const FileOptions& options) {
  const TextTable table(std::move(text), path);
  if (table.rows() == 0) {
    throw InputError({path}, "the file holds no network",
                     "Write one link a line, or one row of the matrix a line.");
  }
  const std::size_t first = find_start(table);
  FileLinks file = is_edge_list(table, first, options) ? read_edge_list(table, first, options)
                                                       : read_dense_matrix(table, first, options);
  if (first > 0) file.reading += fmt::format(", from line {} on", table.place(first).line);
  return file;
}

}  // namespace syncscape
