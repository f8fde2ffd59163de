#include "networks/files/node_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "networks/files/numpy_array.hpp"
#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/table_text.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

std::vector<double> values_of_array(const NumpyArray& array, const std::string& path,
                                    const std::optional<ColumnChoice>& choice, const Place& column_place) {
  const std::vector<std::size_t>& shape = array.shape();
  array.require_numbers(shape.size() == 2 ? 2 : 1, "Save one value for each node.");
  const bool is_table = shape.size() == 2 && (choice || (shape[0] > 1 && shape[1] > 1));
  const std::size_t column = choice ? chosen_column({}, *choice, "column", column_place) : SIZE_MAX;
  if (is_table ? column >= shape[1] : choice && column > 0) {
    throw InputError({path}, fmt::format("the array has {}", counted(is_table ? shape[1] : 1, "column")),
                     R"(Choose one by its number from 1, as in { file = "values.npy", column = 1 }.)");
  }
  std::vector<double> values(shape.size() == 2 && !is_table ? shape[0] * shape[1] : shape[0]);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = is_table ? array.at(k, column) : array[k];
  if (!values.empty() && std::ranges::all_of(values, [](double value) { return std::isfinite(value); }))
    return values;
  throw InputError({path}, "the array is empty, or holds a value that is not finite",
                   "Give each node a number.");
}

/// One row or one column of numbers, below any title and header, and perhaps beside the names of the nodes.
class ValueTableReader {
 public:
  ValueTableReader(const TextTable& table, const std::optional<ColumnChoice>& choice,
                   const Place& column_place, const Network* network)
      : table_(table), choice_(choice), column_place_(column_place), network_(network) {
    const auto is_number = [](std::string_view cell) { return parse_decimal(cell).has_value(); };
    while (first_ < table.rows() && std::ranges::none_of(table[first_], is_number)) ++first_;
    if (first_ == table.rows())
      throw InputError({table.source()}, "the file holds no numbers",
                       "Write one value a line, in the order of the nodes.");
    if (has_numbered_header()) ++first_;
    find_header();
  }

  NodeValues read() {
    if (first_ + 1 == table_.rows() && !choice_) return read_row();
    const std::size_t column = value_column();
    NodeValues found;
    for (std::size_t row = first_; row < table_.rows(); ++row)
      found.values.push_back(table_.number(row, column));
    if (column == 0 && width_ > 1 && !header_.empty() && header_[0].empty()) {
      found.warning = fmt::format(
          "Column 1 of {} has no name, and seems to number the rows. If it does, choose a later column.",
          table_.source());
    }
    for (std::size_t other = 0; other < width_ && network_ != nullptr; ++other) {
      if (other == column) continue;
      std::vector<std::string_view> names;
      for (std::size_t row = first_; row < table_.rows(); ++row) names.push_back(table_.cell(row, other));
      const bool is_announced =
          other < header_.size() &&
          find_column({&header_[other], 1}, {"node", "nodes", "name", "names", "label", "id", "nodeid", "bus",
                                             "vertex", "region", "neuron"});
      if ((other == 0 || is_announced || !parse_decimal(names[0])) &&
          match_names(names, is_announced, is_announced || other == 0, found))
        break;
    }
    return found;
  }

 private:
  /// pandas numbers the columns of a table that has no names for them.
  bool has_numbered_header() const {
    const Cells top = table_[first_];
    const auto is_whole = [](std::string_view cell) { return could_be_counts({&cell, 1}); };
    // Above a single row of values, whole numbers name the nodes.
    if (!choice_ && first_ + 2 == table_.rows() && top.size() > 2 && std::ranges::all_of(top, is_whole))
      return true;
    if (!are_default_names(top) || first_ + 1 == table_.rows()) return false;
    return top[0].empty() || (network_ != nullptr && table_.rows() - first_ == network_->nodes() + 1);
  }

  /// A column's name also says where the header is.
  void find_header() {
    std::size_t row = first_ - 1;
    if (const auto* name = choice_ ? std::get_if<std::string>(&*choice_) : nullptr) {
      for (std::size_t above = first_; above-- > 0;) {
        if (std::ranges::count(table_[above], lower_case(*name), lower_case) > 0) row = above;
      }
      first_ = row + 1;
    }
    for (std::size_t below = first_; below < table_.rows(); ++below)
      width_ = std::max(width_, without_empty_end(table_[below]).size());
    if (first_ == 0) return;
    const Cells top = without_empty_end(table_[row]);
    // R gives the column of row names no cell in the header.
    if (top.size() + 1 == width_ && first_ + 1 < table_.rows()) {
      const ColumnSample side(table_, first_, 0);
      if (side.never_repeats() &&
          (counts_up(side.cells) || side.numbers < side.cells.size() || side.quoted > 0))
        header_.emplace_back();
    }
    header_.insert(header_.end(), top.begin(), top.end());
  }

  std::size_t value_column() const {
    if (choice_) return chosen_column(header_, *choice_, "column", column_place_);
    if (width_ == 1) return 0;
    // Without a header, 1,5 could as well be one number.
    const ColumnSample side(table_, first_, 0);
    const bool numbers_rows =
        (counts_up(side.cells) &&
         (table_.separator() != ',' || ColumnSample(table_, first_, 1).pointed > 0) && side.pointed == 0) ||
        (header_.size() == 2 &&
         (is_name_of_an_index(header_[0]) || find_column({header_.data(), 1}, {"node", "bus"})));
    if (width_ == 2 && (side.numbers < side.cells.size() || numbers_rows)) return 1;
    throw InputError(
        table_.place(first_), "this line has several columns, or a decimal comma that could separate two",
        R"(Write decimal points, or name the column, as in { file = "values.csv", column = 2 }.)");
  }

  NodeValues read_row() const {
    const std::size_t start = width_ > 2 && !parse_decimal(table_[first_][0]) ? 1 : 0;
    NodeValues found;
    for (std::size_t column = start; column < width_; ++column)
      found.values.push_back(table_.number(first_, column));
    if (network_ != nullptr && header_.size() >= found.values.size() && found.values.size() > 1)
      match_names(Cells(header_).last(found.values.size()), !are_default_names(header_), false, found);
    return found;
  }

  /// Puts the values in the order of the nodes, if the names are theirs. `must_match` if they should be.
  bool match_names(Cells names, bool is_announced, bool must_match, NodeValues& found) const {
    std::map<std::string, std::size_t> rows;
    for (std::size_t row = 0; row < names.size(); ++row)
      rows.emplace(ColumnSample::plain_name(names[row]), row);
    const bool is_numbered =
        std::ranges::all_of(names, [](std::string_view name) { return parse_decimal(name).has_value(); });
    // A file may count from 1 where the network has only numbers from 0.
    const Node shift =
        network_->labels.empty() && !rows.contains("0") && rows.contains(std::to_string(network_->nodes()))
            ? 1
            : 0;
    std::vector<double> matched;
    std::string missing;
    for (Node node = 0; node < network_->nodes(); ++node) {
      const std::string name =
          network_->labels.empty() ? std::to_string(node + shift) : network_->labels[node];
      const auto row = rows.find(ColumnSample::plain_name(name));
      if (row != rows.end()) matched.push_back(found.values[row->second]);
      if (row == rows.end() && missing.empty()) missing = name;
    }
    const bool is_whole = missing.empty() && rows.size() == names.size();
    const bool only_counts = counts_up(names) && !is_announced && names.size() == network_->nodes();
    if (is_whole && !only_counts) {
      found = {std::move(matched)};
      return true;
    }
    if (is_whole && matched != found.values) {
      found.warning = fmt::format(
          "The values in {} were taken in the order of its rows, although its first column could name the "
          "nodes, which "
          "have another order. If it does, give that column the header 'node'.",
          table_.source());
    }
    // Numbers that count the rows, and words beside a network that has none, say nothing of the order.
    const bool says_nothing =
        is_numbered ? counts_up(names) && (!is_announced || matched.empty()) : network_->labels.empty();
    if (is_whole || says_nothing || !must_match || (is_numbered && !is_announced)) return false;
    const std::string fault =
        missing.empty() ? "names a node twice" : fmt::format("does not name the node '{}'", missing);
    if (names.size() != network_->nodes())
      throw InputError({table_.source()}, "the file " + fault,
                       "Give each node one row, under the name that it has in the network.");
    found.warning = fmt::format(
        "{} {}, so its values were taken in the order of its rows. To match them by name, write each name as "
        "the network does.",
        table_.source(), fault);
    return false;
  }

  const TextTable& table_;
  const std::optional<ColumnChoice>& choice_;
  const Place& column_place_;
  const Network* network_;
  std::size_t first_ = 0;  ///< the first row of values
  std::size_t width_ = 0;
  std::vector<std::string_view> header_;  ///< each name above its column
};

}  // namespace

NodeValues parse_node_values(std::string_view bytes, const std::string& path,
                             const std::optional<ColumnChoice>& column, const Place& column_place,
                             const Network* network) {
  if (is_npy(bytes)) return {values_of_array(NumpyArray(bytes, path), path, column, column_place)};
  return ValueTableReader(*read_table(bytes, path), column, column_place, network).read();
}

}  // namespace syncscape
