// Forms the readings that a table allows: with a header or none, with row names or none, and which columns.
#include <algorithm>
#include <cctype>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

/// Among the first rows below the top one.
std::size_t greatest_width(const TextTable& table, std::size_t top) {
  std::size_t width = 0;
  for (std::size_t row = std::min(top + 1, table.rows() - 1); row < std::min(table.rows(), top + 20); ++row)
    width = std::max(width, without_empty_end(table[row]).size());
  return width;
}

/// Where the table begins, whether with a header, and whether that is a cell short.
std::vector<TableReading> possible_tops(const TextTable& table) {
  const std::size_t top = find_top(table);
  const std::size_t width = greatest_width(table, top);
  std::vector<TableReading> tops{{.top = top}};
  if (top + 1 < table.rows() || directed_ends(table[top])) tops.push_back({.top = top, .has_header = true});
  // The counts of nodes and of links can each have a line.
  const auto is_count = [&](std::size_t row) {
    return table[row].size() == 1 && could_be_counts(table[row]);
  };
  if (top + 2 < table.rows() && is_count(top) && is_count(top + 1))
    tops.push_back({.top = top + 1, .has_header = true});
  // A short header of words looks like a title.
  for (std::size_t row = top > 0 ? top - 1 : 0; row <= top && row + 1 < table.rows(); ++row) {
    if (without_empty_end(table[row]).size() + 1 == width)
      tops.push_back({.top = row, .has_header = true, .has_row_names = true});
  }
  return tops;
}

/// Nothing if a key names a column that this header lacks.
std::optional<EndColumns> ends_by_keys(const TextTable& table, const TableReading& reading,
                                       const FileOptions& options) try {
  const std::vector<std::string_view> names = column_names(table, reading);
  const auto chosen = [&](const std::optional<ColumnChoice>& choice) {
    return choice ? Column(chosen_column(names, *choice, "", {})) : std::nullopt;
  };
  const Column source = chosen(options.source);
  const Column target = chosen(options.target);
  if (source && target) return EndColumns{*source, *target};
  // The end that is left open is the other one that the header names, or else a neighbour.
  const std::size_t given = source.value_or(target.value_or(0));
  const std::optional<EndColumns> named = named_ends(names);
  std::size_t other = source || given == 0 ? given + 1 : given - 1;
  if (given > 0 && (other == names.size() || named_weights(names) == other)) other = given - 1;
  if (named && (named->source == given || named->target == given))
    other = named->source + named->target - given;
  return source ? EndColumns{given, other} : EndColumns{other, given};
} catch (const InputError&) {
  return std::nullopt;
}

/// Whether the outer columns could be the ends, with a kind, a sign or a weight between them.
bool could_enclose(const ColumnSample& first, const ColumnSample& between, const ColumnSample& last) {
  if (first.blanks + last.blanks + first.fractions + last.fractions > 0) return false;
  const bool share_names = first.shared_with(last) > 0;
  if (first.has_only_numbers() && last.has_only_numbers()) {
    if (between.numbers > 0)
      return share_names && between.fractions + between.negatives > 0 && between.cells.size() > 8;
    return share_names && (between.has_few_values() || first.repeats_with(between) > 0);
  }
  if (first.has_only_numbers() || last.has_only_numbers()) return false;
  if (between.shared_with(first) + between.shared_with(last) > 0) return false;
  // The two sets of a bipartite network share no names, so only the repeated links can speak for it.
  return share_names || (last.has_only_words() && between.uses.size() <= 3 &&
                         4 * first.repeats_with(between) >= first.cells.size() &&
                         2 * first.repeats_with(last) < first.repeats_with(between) &&
                         std::isalpha(static_cast<unsigned char>(last.cells[0][0])) != 0);
}

/// Ends that have one or two other columns between them.
void add_distant_ends(const TextTable& table, const TableReading& reading, std::size_t width,
                      std::vector<EndColumns>& ends) {
  if (reading.first_row() + 2 > table.rows() || width < 3) return;
  std::vector<ColumnSample> columns;
  for (std::size_t column = 0; column < std::min<std::size_t>(width, 5); ++column)
    columns.emplace_back(table, reading.first_row(), column);
  if (columns[0].cells.empty()) return;
  const std::size_t shift = reading.has_row_names ? 1 : 0;
  for (std::size_t first = shift; first < 2; ++first) {
    const ColumnSample& between = columns[first + 1];
    // Three columns without a header are SIF, and a header is no kind of link.
    if (reading.has_header ? between.has(table.cell(reading.top, first + 1 - shift))
                           : width == 3 && between.has_only_words())
      continue;
    const std::size_t end = std::min(columns.size(), first + (columns[first].has_only_numbers() ? 3 : 4));
    for (std::size_t last = first + 2; last < end; ++last) {
      if (!could_enclose(columns[first], between, columns[last])) continue;
      ends.push_back({first, last});
      break;
    }
  }
}

std::vector<EndColumns> possible_ends(const TextTable& table, const TableReading& reading,
                                      const FileOptions& options) {
  if (options.source || options.target) {
    const std::optional<EndColumns> ends = ends_by_keys(table, reading, options);
    return ends ? std::vector{*ends} : std::vector<EndColumns>();
  }
  const std::vector<std::string_view> names = column_names(table, reading);
  if (const std::optional<EndColumns> ends = directed_ends(names)) return {*ends};
  std::vector<EndColumns> ends;
  const std::size_t width = std::max<std::size_t>(2, greatest_width(table, reading.top));
  for (std::size_t first = reading.has_row_names ? 1 : 0; first < 3 && first + 1 < width; ++first)
    ends.push_back({first, first + 1});
  if (const std::optional<EndColumns> named = named_ends(names); named && named->source >= 3)
    ends.push_back(*named);
  add_distant_ends(table, reading, width, ends);
  return ends;
}

void add_matrices(const TextTable& table, std::size_t top, std::vector<TableReading>& readings) {
  for (const bool has_header : {false, true}) {
    for (const bool has_row_names : {false, true}) {
      const TableReading reading{TableFormat::matrix, top, has_header, has_row_names};
      if (reading.first_row() >= table.rows()) continue;
      const std::size_t rows = table.rows() - reading.first_row();
      const std::size_t columns = table[reading.first_row()].size() - (has_row_names ? 1 : 0);
      // With labels on both sides it need not be square, but a long and thin table is no matrix.
      if (has_header && has_row_names ? rows <= 50 * columns : columns >= rows) readings.push_back(reading);
    }
  }
}

/// Whether the row could head an adjacency list: it numbers the targets, or stands above rows of different
/// lengths, and names no node.
bool could_head_lists(const TextTable& table, std::size_t top) {
  const Cells names = without_empty_end(table[top]);
  if (names.size() < 2 || top + 2 >= table.rows()) return false;
  const std::size_t width = greatest_width(table, top);
  bool is_ragged = false;
  for (std::size_t row = top + 1; row < std::min(table.rows(), top + sampled_rows); ++row)
    is_ragged = is_ragged || without_empty_end(table[row]).size() != width;
  // pandas pads short lists. A matrix under the same header is square.
  if (names[0].empty()) return is_ragged && are_default_names(names) && table.rows() - top > names.size();
  const ColumnSample heads(table, top + 1, 0);
  return (is_ragged || (are_numbered_names(names.subspan(1)) && !is_name_of_an_index(names[0])) ||
          (names.size() > 3 && are_numbered_names(names.subspan(1)))) &&
         std::ranges::none_of(names,
                              [&](std::string_view name) { return parse_decimal(name) || heads.has(name); });
}

}  // namespace

std::vector<TableReading> possible_readings(const TextTable& table, const FileOptions& options) {
  std::vector<TableReading> readings;
  for (TableReading reading : possible_tops(table)) {
    for (const auto [source, target] : possible_ends(table, reading, options)) {
      reading.source = source;
      reading.target = target;
      readings.push_back(reading);
    }
  }
  const std::size_t top = find_top(table);
  add_matrices(table, top, readings);
  if (top > 0) readings.push_back({TableFormat::matrix, top - 1, true, true});
  if (could_be_counts(table[top]) && top + 2 < table.rows() && table[top].size() < table[top + 1].size() &&
      parse_decimal(table[top][0]) == static_cast<double>(table.rows() - top - 1))
    add_matrices(table, top + 1, readings);

  // The row of a node with a name can look like a title.
  std::size_t first = top;
  while (first > 0 && (table[first - 1].size() == 1 || has_adjacency_heading(table) ||
                       options.format == TableFormat::adjacency_list))
    --first;
  readings.push_back({TableFormat::adjacency_list, first, options.header.value_or(false)});
  if (!options.header && !has_adjacency_heading(table) && could_head_lists(table, top))
    readings.push_back({TableFormat::adjacency_list, top, true});
  // Cytoscape's SIF has the kind of link in the second column.
  if (!options.format) readings.push_back({TableFormat::adjacency_list, first, false, false, 0, 2});
  std::erase_if(readings, [&](const TableReading& reading) { return !obeys_keys(table, reading, options); });
  return readings;
}

bool obeys_keys(const TextTable& table, const TableReading& reading, const FileOptions& options) {
  if (options.format.value_or(reading.format) != reading.format) return false;
  if (options.header.value_or(reading.has_header) != reading.has_header) return false;
  if (reading.format != TableFormat::edges)
    return options.format || !(options.source || options.target || options.weight_column());
  if (!options.source && !options.target) return true;
  const std::optional<EndColumns> ends = ends_by_keys(table, reading, options);
  return ends && ends->source == reading.source && ends->target == reading.target;
}

}  // namespace syncscape
