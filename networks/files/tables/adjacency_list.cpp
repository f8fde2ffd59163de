// A node and then its targets: on one line, or in NetworkX's form with a line for each.
#include <fmt/core.h>

#include <algorithm>

#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/node_names.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

/// The number of links that this row announces for its node.
std::optional<std::size_t> announced_links(const TextTable& table, std::size_t row) {
  const Cells cells = without_empty_end(table[row]);
  if (cells.size() != 2 || !could_be_counts(cells.subspan(1))) return std::nullopt;
  return static_cast<std::size_t>(parse_decimal(cells[1]).value_or(0));
}

bool is_multiline_adjacency(const TextTable& table) {
  if (!announced_links(table, 0)) return false;
  for (std::size_t row = 1; row < table.rows(); ++row) {
    if (table.cell(row, 1).starts_with('{')) return true;
    if (announced_links(table, row - 1) != 0) return false;
  }
  return false;
}

}  // namespace

bool has_adjacency_heading(const TextTable& table) {
  const auto heading = table.heading();
  return heading.size() == 3 && !heading[1].words.empty() && heading[1].words[0] == "GMT";
}

FileLinks read_adjacency_list(const TextTable& table, const TableReading& reading,
                              const FileOptions& options) {
  refuse_weight_column(options, table.place(reading.top), "an adjacency list has no weights");
  FileLinks file;
  file.reading = reading.target == 1 ? "an adjacency list (a source in column 1, and then its targets)"
                                     : "a SIF table (a source in column 1, and its targets from column 3 on)";
  NameIndex names;
  const auto node_at = [&](std::size_t row, std::size_t column) {
    std::string_view name = table[row][column];
    if (column == 0 && name.size() > 1 && name.ends_with(':')) name.remove_suffix(1);
    if (!name.empty()) return names.add(name);
    throw InputError(table.place(row), fmt::format("column {} names no node", column + 1),
                     "Start each line with a node, and leave no gap between its targets.");
  };
  for (std::size_t row = reading.first_row(); row < table.rows(); ++row) node_at(row, 0);
  for (std::size_t row = reading.first_row(); row < table.rows(); ++row) {
    const std::size_t end = without_empty_end(table[row]).size();
    for (std::size_t column = reading.target; column < end; ++column)
      file.links.push_back({node_at(row, 0), node_at(row, column)});
  }
  take_named_nodes(names, file);
  assume_direction(options, file);
  return file;
}

std::optional<FileLinks> read_multiline_adjacency(const TextTable& table, const FileOptions& options) {
  if (!is_multiline_adjacency(table)) return std::nullopt;
  FileLinks file;
  NameIndex names;
  DictionaryWeights weights(options);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<std::size_t> links = announced_links(table, row);
    if (!links) {
      throw InputError(table.place(row), "this line should have a node and the number of its links",
                       "Correct it, or the number of links of the node before.");
    }
    if (row + *links >= table.rows())
      refuse_count(table.place(table.rows() - 1), static_cast<double>(*links), table.rows() - row - 1,
                   "link");
    const Node source = names.add(table[row][0]);
    for (const std::size_t last = row + *links; row < last;) {
      ++row;
      file.links.push_back({source, names.add(table[row][0]), weights(table.cell(row, 1), table.place(row))});
    }
  }
  file.is_table = true;
  file.reading = "a multiline adjacency list " + weights.describe(table.place(0));
  weights.warn_of_other_numbers(file);
  take_named_nodes(names, file);
  assume_direction(options, file);
  return file;
}

}  // namespace syncscape
