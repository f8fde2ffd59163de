// Finds where a table starts, and reads it by its shape alone.
#include <algorithm>
#include <cmath>
#include <set>

#include "networks/files/tables/columns.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

bool has_dictionaries(const TextTable& table) { return table.cell(0, 2).starts_with('{'); }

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

std::optional<TableFormat> find_format(const TextTable& table, std::size_t first) {
  if (table[first][0].empty() || repeats_labels(table, first)) return TableFormat::matrix;
  const std::size_t last = table.rows() - 1;
  const bool has_header = first < last && number_cells(table, first) == 0 && number_cells(table, last) > 0;
  if (has_header) ++first;
  const std::size_t rows = table.rows() - first;
  const std::size_t columns = filled_cells(table[first]);
  const bool has_two_names =
      table[first].size() > 1 && !table[first][1].empty() && !parse_decimal(table[first][1]);
  if (has_two_names || has_dictionaries(table)) return TableFormat::edges;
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
  return std::nullopt;
}

std::optional<TableFormat> customary_format(const TextTable& table, std::size_t first,
                                            const FileOptions& options) {
  if (options.format) return options.format;
  const bool is_konect = table.stated_direction().has_value() && table.heading()[0].mark == '%';
  if (directed_ends(table[first]) || directed_ends(table.commented_header()) || is_konect ||
      options.weight_column())
    return TableFormat::edges;
  if (options.rows && table.rows() - first <= table[first].size() + 1) return TableFormat::matrix;
  return find_format(table, first);
}

/// Whether one of the top row's first two cells is an end of a later link.
bool top_names_recur(const TextTable& table, std::size_t top) {
  for (std::size_t row = top + 1; row < table.rows(); ++row) {
    for (const std::string_view name : {table.cell(row, 0), table.cell(row, 1)}) {
      const bool recurs = !name.empty() && (name == table.cell(top, 0) || name == table.cell(top, 1));
      if (recurs && !std::ranges::equal(table[row], table[top])) return true;
    }
  }
  return false;
}

/// Two rows of words that never come again, where the first has a phrase and is set off by a blank line.
bool has_title_above_header(const TextTable& table) {
  if (table.rows() < 5 || number_cells(table, 0) + number_cells(table, 1) > 0) return false;
  const auto is_phrase = [](std::string_view cell) { return cell.find(' ') != std::string_view::npos; };
  return table.place(1).line > table.place(0).line + 1 && table.place(4).line <= table.place(1).line + 3 &&
         std::ranges::any_of(table[0], is_phrase) && !named_weights(table[0]) && !top_names_recur(table, 0) &&
         !top_names_recur(table, 1);
}

/// A header with other names shows as words above numbers.
bool starts_with_header(const TextTable& table, std::size_t top) {
  // "node1 node2" is a link if those names come again.
  if (directed_ends(table[top])) return !top_names_recur(table, top) || find_column(table[top], {"weight"});
  const auto is_number = [&](std::string_view text) { return parse_decimal(text).has_value(); };
  if (top + 1 == table.rows() || has_dictionaries(table) || std::ranges::any_of(table[top], is_number))
    return false;
  // In "a b" above "a 1" the words are nodes.
  for (std::size_t column = 0; column < table[top].size(); ++column) {
    bool numeric = !table[top][column].empty();
    for (std::size_t row = top + 1; numeric && row < std::min(table.rows(), top + 50); ++row)
      numeric = is_number(table.cell(row, column));
    if (numeric) return true;
  }
  return table[top].size() > 2 && find_column(table[top].subspan(2), {"weight", "weights"}).has_value();
}

TableReading customary_edges(const TextTable& table, std::size_t top) {
  TableReading reading{TableFormat::edges, top, starts_with_header(table, top)};
  if (const std::optional<EndColumns> ends = directed_ends(column_names(table, reading))) {
    reading.source = ends->source;
    reading.target = ends->target;
  }
  return reading;
}

TableReading customary_matrix(const TextTable& table, std::size_t first) {
  const auto is_label = [](std::string_view cell) { return !parse_decimal(cell); };
  const Cells top = without_empty_end(table[first]);
  const std::string_view last_start = table[table.rows() - 1][0];
  const std::size_t rows = table.rows() - first;
  const bool labelled_rows = !last_start.empty() && is_label(last_start);
  const bool has_corner_word = is_label(top[0]) && top.size() > 1 && top.size() == rows;
  if (rows > 1 && (top[0].empty() || has_corner_word || (labelled_rows && is_label(top.back()))))
    return {TableFormat::matrix, first, true, true};
  const bool has_header =
      !labelled_rows && (std::ranges::all_of(top, is_label) || counts_up(top)) && top.size() + 1 == rows;
  return {TableFormat::matrix, first, has_header, labelled_rows};
}

}  // namespace

std::size_t find_top(const TextTable& table) {
  const std::size_t searched = std::min<std::size_t>(table.rows() - 1, 10);
  for (std::size_t row = 0; row < searched; ++row) {
    if (directed_ends(table[row])) return row;
  }
  for (std::size_t row = 0; row < searched && number_cells(table, row) < 2; ++row) {
    if (table[row][0].empty() && filled_cells(table[row]) > 1) return row;
  }
  std::size_t row = has_title_above_header(table) ? 1 : 0;
  while (row < searched && ((filled_cells(table[row]) == 1 && !parse_decimal(table[row][0])) ||
                            is_title_of_numbers(table, row)))
    ++row;
  return row;
}

std::optional<TableReading> customary_reading(const TextTable& table, const FileOptions& options) {
  const std::size_t top = find_top(table);
  const std::optional<TableFormat> format = customary_format(table, top, options);
  if (!format || format == TableFormat::adjacency_list) return std::nullopt;
  return format == TableFormat::edges ? customary_edges(table, top) : customary_matrix(table, top);
}

}  // namespace syncscape
