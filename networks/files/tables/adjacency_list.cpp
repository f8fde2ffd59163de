// A node and then its targets: on one line, in one cell, or in NetworkX's form with a line for each.
#include <fmt/core.h>

#include <algorithm>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/node_names.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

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

bool is_bracketed(std::string_view cell) { return cell.starts_with('[') && cell.ends_with(']'); }

/// Without Python's brackets and quotation marks.
std::vector<std::string_view> items_of(std::string_view cell, char separator) {
  if (is_bracketed(cell)) cell = cell.substr(1, cell.size() - 2);
  std::vector<std::string_view> items;
  for (std::string_view item : split(cell, separator)) {
    item = trim(item);
    if (item.size() > 2 && (item[0] == '\'' || item[0] == '"') && item.back() == item[0])
      item = item.substr(1, item.size() - 2);
    if (!item.empty()) items.push_back(item);
  }
  return items;
}

/// A table whose rows each have a node of their own and then one cell, perhaps after a row number.
class ListCells {
 public:
  ListCells(std::string_view text, const std::string& source, char separator)
      : table_(std::string(text), source, separator) {
    if (table_.rows() < 2) return;
    const bool has_index = table_[0].size() == 3 && counts_up(ColumnSample(table_, 1, 0).cells);
    column_ = has_index && table_[0][0].empty() ? 1 : 0;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      heads_.add(table_.cell(row, column_));
      if (without_empty_end(table_[row]).size() > column_ + 2 || !heads_.never_repeats()) return;
    }
    for (const char inner : {',', ';', '|', ' '}) {
      for (std::size_t row = 0; row < table_.rows() && !inner_; ++row) {
        if (list(row).find(inner) != std::string_view::npos) inner_ = inner;
      }
    }
    if (!inner_ && is_bracketed(list(table_.rows() - 1))) inner_ = ',';
  }

  /// Not if a cell with several parts is the name of a node, or has a weight in it.
  bool could_be_lists() const {
    for (std::size_t row = 0; inner_ && row < table_.rows(); ++row) {
      ColumnSample own;
      for (const std::string_view item : items_of(list(row), *inner_)) own.add(item);
      if (own.cells.size() > 1 &&
          (heads_.has(list(row)) || list(row).starts_with('(') || own.fractions + own.negatives > 0))
        return false;
    }
    return inner_.has_value();
  }

  std::optional<NestedLists> read(const FileOptions& options) const {
    if (!inner_ || !could_be_lists()) return std::nullopt;
    ColumnSample items;  // of the rows that have several
    ColumnSample targets;
    std::size_t shortest = SIZE_MAX;
    std::size_t longest = 0;
    std::size_t filled = 0;
    bool is_marked = !is_bracketed(heads_.cells.back());
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const std::vector<std::string_view> own = items_of(list(row), *inner_);
      filled += list(row).empty() ? 0 : 1;
      if (row > 0 && !is_bracketed(list(row))) is_marked = false;
      for (const std::string_view item : own) {
        if (row > 0) targets.add(item);
        if (own.size() > 1) items.add(item);
      }
      if (row > 0) shortest = std::min(shortest, own.size());
      longest = std::max(longest, own.size());
    }
    const std::size_t with_rows = items.shared_with(heads_);
    const bool has_colons = table_.separator() == ':' && with_rows > 0;
    // Two numbers in every cell are more likely a target and a weight, or the parts of a decimal.
    const bool has_weights =
        items.numbers > 0 && (shortest == longest || table_.rows() < 3) && !is_marked && !has_colons;
    const bool is_clear = is_marked || has_colons || 2 * with_rows > items.uses.size();
    const bool is_possible =
        *inner_ != ' ' && 2 * filled > table_.rows() &&
        (options.format || (longest > 2 && shortest < longest && !items.never_repeats()));
    if (has_weights || !(is_clear || is_possible)) return std::nullopt;
    return NestedLists{links(options, targets, is_marked), is_clear};
  }

 private:
  std::string_view list(std::size_t row) const { return table_.cell(row, column_ + 1); }

  FileLinks links(const FileOptions& options, const ColumnSample& targets, bool is_marked) const {
    const char inner = inner_.value_or(',');
    const std::vector<std::string_view> top = items_of(list(0), inner);
    const auto is_known = [&](std::string_view name) {
      return heads_.has(name) || targets.has(name) || parse_decimal(name);
    };
    const bool is_unlike = heads_.cells[0].empty() || (is_marked && !is_bracketed(list(0)));
    const bool is_strange = !targets.has(heads_.cells[0]) && !parse_decimal(heads_.cells[0]) &&
                            !top.empty() && (top.size() == 1 || inner == ' ') && !is_marked &&
                            std::ranges::none_of(top, is_known);
    const std::size_t first = options.header.value_or(is_unlike || is_strange) ? 1 : 0;
    FileLinks file{.is_table = true};
    file.reading =
        fmt::format("an adjacency list (a source in column {}, and then a list of its targets{})",
                    column_ + 1, first > 0 ? fmt::format("; line {} is a header", table_.place(0).line) : "");
    // Where every other target has a row, the lack of one shows a header.
    if (!options.header && !is_unlike && is_strange && targets.shared_with(heads_) < targets.uses.size()) {
      file.warnings.push_back(
          fmt::format("Line {} could be a header, or a node and its target, and was read as the first. Set "
                      "network.header = "
                      "true for the first, or network.header = false for the second.",
                      table_.place(0).line));
    }
    NameIndex names;
    for (std::size_t row = first; row < table_.rows(); ++row) {
      if (heads_.cells[row].empty())
        throw InputError(table_.place(row), "this line names no node", "Start each line with a node.");
      names.add(heads_.cells[row]);
    }
    for (std::size_t row = first; row < table_.rows(); ++row) {
      for (const std::string_view item : items_of(list(row), inner))
        file.links.push_back({names.add(heads_.cells[row]), names.add(item)});
    }
    take_named_nodes(names, file);
    assume_direction(options, file);
    return file;
  }

  TextTable table_;
  std::size_t column_ = 0;  ///< of the nodes
  ColumnSample heads_;
  std::optional<char> inner_;  ///< between the targets
};

}  // namespace

std::optional<NestedLists> read_nested_lists(const TextTable& table, const FileOptions& options) {
  if (options.source || options.target || options.weight_column() || options.rows ||
      has_adjacency_heading(table) || table.text().substr(0, 4000).find("': ") != std::string_view::npos)
    return std::nullopt;
  // The first lines rule out nearly every other table, so that a large one costs no more.
  const std::string_view start = table.text().substr(0, table.text().find('\n', 20'000));
  std::optional<NestedLists> found;
  for (const char separator : {'\t', ':', ',', ';', ' '}) {
    try {
      if (!ListCells(start, table.source(), separator).could_be_lists()) continue;
      std::optional<NestedLists> lists = ListCells(table.text(), table.source(), separator).read(options);
      if (lists && lists->is_clear) return lists;
      if (!found) found = std::move(lists);
    } catch (const InputError&) {
      continue;  // Its quotation marks do not fit this separator.
    }
  }
  return found;
}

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
