// A table with one row and one column a node, with or without labels.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "networks/files/tables/columns.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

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
    // The last cell of all lies on the diagonal, and may be blank.
    if (columns == nodes ||
        (columns + 1 == nodes && row + 1 == table.rows() && table.cell(first_row, first_column).empty()))
      continue;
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

/// R changes the names of columns, as from "Area 46" to "Area.46", but not those of rows.
std::vector<std::string_view> without_changes_by_r(Cells names,
                                                   const std::map<std::string_view, Node>& rows) {
  std::map<std::string, std::string_view> originals;
  for (const auto& [label, node] : rows) originals.emplace(name_in_r(label), label);
  std::vector<std::string_view> restored;
  for (const std::string_view name : names) {
    const auto original = originals.find(std::string(name));
    if (!rows.contains(name) && original == originals.end()) return {names.begin(), names.end()};
    restored.push_back(rows.contains(name) ? name : original->second);
  }
  return restored;
}

/// The row after the matrix. A last line that has only a label, and no column, is a footnote if the other
/// rows write out their zeros. If they do not, it could be a node without links.
std::size_t end_of_matrix(const TextTable& table, std::size_t header, Cells names, FileLinks& file) {
  std::size_t end = table.rows();
  while (end > header + 3 && without_empty_end(table[end - 1]).size() == 1 &&
         std::ranges::count(names, table[end - 1][0]) +
                 std::ranges::count(names, name_in_r(table[end - 1][0])) ==
             0)
    --end;
  if (end == table.rows()) return end;
  const std::string_view label = table[end][0];
  const bool is_square = end - header - 1 == names.size();
  bool is_full = true;
  for (std::size_t row = header + 1; row < end; ++row)
    is_full = is_full &&
              std::ranges::count(table[row].first(std::min(table[row].size(), names.size() + 1)), "") <= 1;
  const bool is_phrase = label.find_first_of(" :*") != std::string_view::npos;
  if (is_full && is_square && is_phrase) {
    file.reading += fmt::format(" (line {} is a footnote)", table.place(end).line);
    return end;
  }
  if (is_full || is_square || label.find(':') != std::string_view::npos) {
    file.warnings.push_back(fmt::format(
        "'{}' in line {} has no entries and no column, and was read as a node without links. If it is a "
        "footnote, remove it. If it is a node, write a 0 in its row.",
        label, table.place(end).line));
  }
  return table.rows();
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
  const std::size_t end = end_of_matrix(table, header, names, file);
  for (const std::size_t row : {header, end - 1}) {
    const std::string last = lower_case(row == header ? names.back() : table[row][0]);
    if (last != "total" && last != "totals" && last != "grand total" && last != "sum") continue;
    throw InputError(table.place(row),
                     fmt::format("the last {} seems to hold sums", row == header ? "column" : "row"),
                     "Remove it. If it is a node, give it another label.");
  }
  MatrixLayout layout{header + 1, 1};
  for (std::size_t row = header + 1; row < end; ++row) {
    add(layout.row_nodes, table[row][0], row);
    const bool ends_on_diagonal =
        row + 1 == end && table[row].size() == names.size() && table.cell(header + 1, 1).empty();
    if ((table[row].size() > names.size() || ends_on_diagonal) &&
        without_empty_end(table[row]).size() <= names.size() + 1)
      continue;
    throw InputError(table.place(row),
                     fmt::format("this row has {} for {}", counted(table[row].size() - 1, "cell"),
                                 counted(names.size(), "column")),
                     "Give every row its label and then one cell a column.");
  }
  const std::vector<std::string_view> restored = without_changes_by_r(names, known);
  for (const std::string_view name : restored) add(layout.column_nodes, name, header);
  const std::size_t rows = layout.row_nodes.size();
  if (known.size() == rows + names.size()) {
    if (rows != names.size()) {
      throw InputError(
          table.place(header), "no column has the label of a row",
          R"(Label rows and columns alike. If the file lists links, set network.format = "edges".)");
    }
    file.labels.resize(rows);
    layout.column_nodes = layout.row_nodes;
    const bool has_row_numbers =
        counts_up(std::vector<std::string_view>(file.labels.begin(), file.labels.end()));
    // Where only one side has real names, the other just counts.
    if (has_row_numbers && !are_default_names(names)) file.labels.assign(names.begin(), names.end());
    if (!has_row_numbers && !are_default_names(names))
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

MatrixLayout find_layout(const TextTable& table, const TableReading& reading, FileLinks& file) {
  const std::size_t first = reading.first_row();
  const Cells top = without_empty_end(table[reading.top]);
  if (reading.has_header && reading.has_row_names) {
    std::size_t width = 0;
    for (std::size_t row = first; row < table.rows(); ++row)
      width = std::max(width, without_empty_end(table[row]).size());
    const bool has_corner = top[0].empty() || (top.size() > 1 && top.size() + 1 != width);
    return labelled_layout(table, reading.top, top.subspan(has_corner ? 1 : 0), file);
  }
  MatrixLayout layout = square_layout(table, first, reading.has_row_names ? 1 : 0);
  const std::size_t nodes = layout.row_nodes.size();
  for (std::size_t row = first; reading.has_row_names && row < table.rows(); ++row)
    file.labels.emplace_back(table[row][0]);
  if (reading.has_header && top.size() == nodes) {
    file.labels.assign(top.begin(), top.end());
  } else if (reading.has_header && !could_be_counts(top)) {
    throw InputError(
        table.place(reading.top),
        fmt::format("the header has {} for {}", counted(top.size(), "label"), counted(nodes, "column")),
        "Give each column one label.");
  }
  if (!file.labels.empty()) file.labels = distinct_labels(file.labels, labels_from_one(nodes));
  return layout;
}

/// What people put on a diagonal to say that it does not apply.
bool marks_no_entry(std::string_view cell) {
  constexpr std::array marks{"",  "-", "--", "–",    "—",    "na",   "n/a",          "#n/a",
                             "x", "*", ".",  "none", "null", "<na>", "indeterminate"};
  const std::optional<double> value = parse_decimal(cell);
  return value ? !std::isfinite(*value) : std::ranges::count(marks, lower_case(cell)) > 0;
}

}  // namespace

FileLinks read_dense_matrix(const TextTable& table, const TableReading& reading, const FileOptions& options) {
  constexpr std::array kinds{"a matrix", "a matrix with labels in its first row",
                             "a matrix with labels in its first column",
                             "a matrix with labels in its first row and column"};
  FileLinks file = start_matrix(kinds.at((reading.has_header ? 1 : 0) + (reading.has_row_names ? 2 : 0)),
                                options, table.place(reading.top));
  const MatrixLayout layout = find_layout(table, reading, file);
  file.nodes = std::max(file.labels.size(), layout.row_nodes.size());
  for (std::size_t row = 0; row < layout.row_nodes.size(); ++row) {
    for (std::size_t column = 0; column < layout.column_nodes.size(); ++column) {
      const std::string_view cell = table.cell(layout.first_row + row, layout.first_column + column);
      if (cell == "0" || (!file.labels.empty() && cell.empty())) continue;
      if (layout.row_nodes[row] == layout.column_nodes[column] && marks_no_entry(cell)) continue;
      const double weight = table.number(layout.first_row + row, layout.first_column + column);
      if (weight == 0) continue;
      file.links.push_back(matrix_link(layout.row_nodes[row], layout.column_nodes[column], weight, options));
    }
  }
  return file;
}

}  // namespace syncscape
