// A table with one row and one column a node, with or without labels.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "networks/files/file_links.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using Cells = std::span<const std::string_view>;

Cells without_empty_end(Cells cells) {
  while (cells.back().empty()) cells = cells.first(cells.size() - 1);
  return cells;
}

/// Where the numbers are, and the node of each of their rows and columns.
struct MatrixLayout {
  std::size_t first_row;
  std::size_t first_column;
  std::vector<Node> row_nodes;
  std::vector<Node> column_nodes;
};

MatrixLayout square_layout(const TextTable& table, std::size_t first_row, std::size_t first_column) {
  const std::size_t nodes = table.rows() - first_row;
  for (std::size_t row = first_row; row < table.rows(); ++row) {
    const std::size_t columns = without_empty_end(table[row]).size() - first_column;
    if (columns == nodes) continue;
    if (row == first_row && columns > nodes) {
      throw InputError(
          table.place(table.rows() - 1),
          fmt::format("the matrix ends after {}, but its first has {}", counted(nodes, "row"),
                      counted(columns, "number")),
          R"(If the file was cut short, get the whole of it. If it lists links, set network.format = "edges".)");
    }
    throw InputError(table.place(row),
                     fmt::format("this row has {}, but the matrix has {}", counted(columns, "number"),
                                 counted(nodes, "row")),
                     R"(A matrix must be square. If the file lists links, set network.format = "edges".)");
  }
  std::vector<Node> in_order(nodes);
  std::iota(in_order.begin(), in_order.end(), 0);
  return {first_row, first_column, in_order, in_order};
}

/// Rows and columns are matched by label, so they may differ in order and in number.
MatrixLayout labelled_layout(const TextTable& table, std::size_t header, Cells names, FileLinks& file) {
  std::map<std::string_view, Node> known;
  const auto add = [&](std::vector<Node>& nodes, std::string_view label, std::size_t row) {
    const auto [entry, is_new] = known.try_emplace(label, static_cast<Node>(known.size()));
    if (is_new) file.labels.emplace_back(label);
    if (label.empty() || std::ranges::find(nodes, entry->second) != nodes.end()) {
      throw InputError(
          table.place(row),
          label.empty() ? "a label is missing" : fmt::format("the label '{}' comes twice", label),
          "Give each node one row and one column, under a label of its own.");
    }
    nodes.push_back(entry->second);
  };
  for (const std::size_t row : {header, table.rows() - 1}) {
    const std::string last = lower_case(row == header ? names.back() : table[row][0]);
    if (last != "total" && last != "totals" && last != "grand total" && last != "sum") continue;
    throw InputError(table.place(row),
                     fmt::format("the last {} seems to hold sums", row == header ? "column" : "row"),
                     "Remove it. If it is a node, give it another label.");
  }
  MatrixLayout layout{header + 1, 1};
  for (std::size_t row = header + 1; row < table.rows(); ++row) {
    add(layout.row_nodes, table[row][0], row);
    if (table[row].size() > names.size() && without_empty_end(table[row]).size() <= names.size() + 1)
      continue;
    throw InputError(table.place(row),
                     fmt::format("this row has {} for {}", counted(table[row].size() - 1, "cell"),
                                 counted(names.size(), "column")),
                     "Give every row its label and then one cell a column.");
  }
  for (const std::string_view name : names) add(layout.column_nodes, name, header);
  const std::size_t rows = layout.row_nodes.size();
  if (known.size() == rows + names.size()) {
    if (rows != names.size()) {
      throw InputError(
          table.place(header), "no column has the label of a row",
          R"(Label rows and columns alike. If the file lists links, set network.format = "edges".)");
    }
    file.labels.resize(rows);
    layout.column_nodes = layout.row_nodes;
    file.warnings.emplace_back(
        "No column has the label of a row, so they were taken to be in the same order.");
  } else if (known.size() != rows || rows != names.size()) {
    file.reading +=
        fmt::format(" ({} and {}, matched by label)", counted(rows, "row"), counted(names.size(), "column"));
    if (known.size() > std::max(rows, names.size())) {
      file.warnings.push_back(
          fmt::format("Some labels, such as '{}', have a column but no row, and others a row but no column. "
                      "Each is a node of its own, so check their spelling.",
                      file.labels.back()));
    }
  }
  return layout;
}

/// 0, 1, 2, ... or 1, 2, 3, ...
bool counts_up(Cells cells) {
  double next = parse_decimal(cells[0]) == 1 ? 1 : 0;
  return std::ranges::all_of(cells, [&](std::string_view cell) { return parse_decimal(cell) == next++; });
}

MatrixLayout find_layout(const TextTable& table, std::size_t first, FileLinks& file) {
  const auto is_label = [](std::string_view cell) { return !parse_decimal(cell); };
  const Cells top = without_empty_end(table[first]);
  const Cells bottom = table[table.rows() - 1];
  const bool labelled_rows = !bottom[0].empty() && is_label(bottom[0]);
  const bool has_corner_word = is_label(top[0]) && top.size() > 1 && top.size() == table.rows() - first;
  if (table.rows() - first > 1 &&
      (top[0].empty() || has_corner_word || (labelled_rows && is_label(top.back())))) {
    const bool has_corner =
        top[0].empty() || (top.size() > 1 && top.size() + 1 != without_empty_end(bottom).size());
    return labelled_layout(table, first, top.subspan(has_corner ? 1 : 0), file);
  }
  if (labelled_rows) {
    for (std::size_t row = first; row < table.rows(); ++row) file.labels.emplace_back(table[row][0]);
    file.labels = distinct_labels(file.labels, labels_from_one(file.labels.size()));
    return square_layout(table, first, 1);
  }
  if (!(std::ranges::all_of(top, is_label) || counts_up(top)) || top.size() + 1 != table.rows() - first) {
    return square_layout(table, first, 0);
  }
  file.labels = distinct_labels({top.begin(), top.end()}, labels_from_one(top.size()));
  return square_layout(table, first + 1, 0);
}

}  // namespace

FileLinks read_dense_matrix(const TextTable& table, std::size_t first, const FileOptions& options) {
  FileLinks file = start_matrix("a matrix", options, table.place(first));
  const MatrixLayout layout = find_layout(table, first, file);
  file.nodes = std::max(file.labels.size(), layout.row_nodes.size());
  for (std::size_t row = 0; row < layout.row_nodes.size(); ++row) {
    for (std::size_t column = 0; column < layout.column_nodes.size(); ++column) {
      const std::size_t cell = layout.first_column + column;
      if (!file.labels.empty() && table[layout.first_row + row][cell].empty()) continue;
      const double weight = table.number(layout.first_row + row, cell);
      if (weight == 0) continue;
      file.links.push_back(matrix_link(layout.row_nodes[row], layout.column_nodes[column], weight, options));
    }
  }
  return file;
}

}  // namespace syncscape
