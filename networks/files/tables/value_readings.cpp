// Forms the readings of a table of values, and weighs them: where the values begin, in which column or row
// they lie, and what the other cells are.
#include "networks/files/tables/value_readings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/doubts.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// Of a row or a column of numbers that a reading leaves out for no reason.
constexpr double unexplained = most_doubt + 3;
/// Names are sought in this many columns, and a title with numbers has at most this many lines.
constexpr std::size_t searched_columns = 30;
constexpr std::size_t title_lines = 4;

bool is_value(std::string_view cell) { return parse_entry(cell).has_value(); }
bool is_missing_value(std::string_view cell) { return cell.empty() || cell == "NA" || cell == "-"; }

/// A few names that come twice are a fault of their own.
bool seldom_repeats(const ColumnSample& names) {
  return names.never_repeats() || (names.fractions == 0 && 4 * names.uses.size() >= 3 * names.cells.size());
}

bool is_heading_of_nodes(std::string_view name) {
  return find_column({&name, 1}, {"node", "nodes", "name", "names", "label", "id", "nodeid", "nodename",
                                  "bus", "vertex", "region", "neuron"})
      .has_value();
}

bool is_heading_of_rows(std::string_view name) {
  return is_heading_of_nodes(name) || is_name_of_an_index(name);
}

/// The table from one row on, below a header that may be a cell short.
struct ValueLayout {
  std::size_t first_row;
  std::size_t width = 0;
  bool is_ragged = false;
  bool has_row_names = false;
  std::vector<std::string_view> header;  ///< each name above its column
  std::vector<ColumnSample> columns;
};

class ValueTableJudge {
 public:
  ValueTableJudge(const TextTable& table, const ValueKeys& keys)
      : table_(table), keys_(keys), name_(keys.column ? std::get_if<std::string>(&*keys.column) : nullptr) {
    while (top_ < table.rows() && std::ranges::none_of(table[top_], is_value)) ++top_;
    if (top_ == table.rows()) {
      throw InputError({table.source()}, "the file holds no numbers",
                       "Write one value a line, in the order of the nodes.");
    }
    // A missing value is no title.
    while (top_ > 0 && table[top_ - 1].size() == table[top_].size() && table[top_ - 1].back() == "NA") --top_;
  }

  std::vector<ValueReading> readings(const Place& column_place) {
    for (std::size_t first = top_ - std::min(top_, title_lines);
         first < std::min(table_.rows(), top_ + title_lines); ++first) {
      // Only the column's name can show that the values begin with cells that are no numbers.
      if (first < top_ ? name_ == nullptr : keys_.header.value_or(first > top_) ? first == 0 : first > top_)
        continue;
      ValueLayout layout = layout_from(first);
      add_columns(layout);
      if (first == 0 || layout.header.size() + 1 != layout.width) continue;
      layout.has_row_names = true;
      layout.header.insert(layout.header.begin(), "");
      add_columns(layout);
    }
    if (!keys_.column && top_ + 2 >= table_.rows()) add_row();
    if (!found_.empty()) return std::move(found_);
    if (keys_.column) {
      const std::size_t column =
          chosen_column(layout_from(top_).header, *keys_.column, "column", column_place);
      for (std::size_t row = top_; row < table_.rows(); ++row) table_.number(row, column);
    }
    throw InputError(table_.place(top_), "no column of this table holds only numbers below its header",
                     "Write one value a line, and name the column if there are several.");
  }

 private:
  ValueLayout layout_from(std::size_t first) const {
    ValueLayout layout{first};
    for (std::size_t row = first; row < table_.rows(); ++row) {
      const std::size_t width = without_empty_end(table_[row]).size();
      layout.is_ragged = layout.is_ragged || (row > first && width != layout.width);
      layout.width = std::max(layout.width, width);
    }
    const Cells header = first > 0 ? without_empty_end(table_[first - 1]) : table_.commented_header();
    layout.header.assign(header.begin(), header.end());
    for (std::size_t column = 0; column < std::min(layout.width, searched_columns); ++column)
      layout.columns.emplace_back(table_, first, column);
    return layout;
  }

  Column asked_column(const ValueLayout& layout) const try {
    return chosen_column(layout.header, keys_.column.value_or(std::size_t{1}), "", {});
  } catch (const InputError&) {
    return std::nullopt;
  }

  void add_columns(const ValueLayout& layout) {
    const bool may_be_decimals = !layout.has_row_names && has_only_decimal_commas(layout);
    const Column asked = asked_column(layout);
    if (!asked) return;
    for (std::size_t column = *asked; column < (keys_.column ? *asked + 1 : layout.columns.size());
         ++column) {
      ValueReading reading{layout.first_row, column, false, layout.has_row_names};
      reading.is_customary =
          !layout.has_row_names && (keys_.column || layout.width == 1) && layout.first_row <= top_;
      const ColumnSample values(table_, layout.first_row, column);
      const std::string_view start = table_.cell(layout.first_row, column);
      const bool has_values =
          2 * values.entries >= values.cells.size() && (is_value(start) || is_missing_value(start));
      if (!has_values && !reading.is_customary) continue;
      reading.doubt = (has_values ? 0 : unexplained) + of_top(layout, column) + of_row_names(layout) +
                      (keys_.column ? 0 : of_choice(layout, column));
      // Where the header has one name, a second column is odd.
      if (may_be_decimals && keys_.column) reading.doubt += name_ != nullptr ? 6 : 2;
      if (reading.doubt < unexplained || reading.is_customary) add_names(layout, reading);
      if (starts_with_odd_zero(layout)) {
        reading.warning = fmt::format(
            "The 0 that begins {} could be a value, or the header that pandas gives to a column without a "
            "name, "
            "and was read as the first. Beside the file's name, set header = false for the first, or header "
            "= "
            "true for the second.",
            table_.source());
      }
      found_.push_back(std::move(reading));
    }
    if (!may_be_decimals || *asked > 0) return;
    found_.push_back({.first_row = layout.first_row,
                      .has_decimal_commas = true,
                      .doubt = of_top(layout, 0) + (counts_up(layout.columns[0].cells) ? 3 : 0)});
  }

  /// A first 0 that is written unlike the other values, or lies far from all of them.
  bool starts_with_odd_zero(const ValueLayout& layout) const {
    if (keys_.header || layout.first_row > 0 || layout.width > 1 || table_.cell(0, 0) != "0") return false;
    const ColumnSample rest(table_, 1, 0);
    if (rest.cells.empty() || rest.pointed < rest.cells.size()) return false;
    const bool is_far =
        rest.uses.size() > 2 && rest.negatives % rest.cells.size() == 0 && rest.most < 2 * rest.least;
    return rest.fractions < rest.pointed || is_far;
  }

  /// Whether each row could be one number with a decimal comma, or one without any.
  bool could_have_decimal_commas(const ValueLayout& layout) const {
    if (table_.separator() != ',' || layout.width != 2) return false;
    const ColumnSample& before = layout.columns[0];
    const ColumnSample& after = layout.columns[1];
    return before.has_only_numbers() && after.numbers + after.blanks == after.cells.size() &&
           before.pointed + after.pointed + before.quoted + after.quoted + after.negatives == 0 &&
           layout.header.size() != 2;
  }

  /// Whether a header of one cell, or a row without a comma, speaks for that.
  bool has_only_decimal_commas(const ValueLayout& layout) const {
    return could_have_decimal_commas(layout) &&
           ((layout.header.size() == 1 && keys_.header != false) || (layout.is_ragged && !keys_.column));
  }

  /// Of the rows with numbers that are left out, or else of the first row as values.
  double of_top(const ValueLayout& layout, std::size_t column) const {
    if (layout.first_row <= top_) return keys_.header ? 0 : of_first_values(layout);
    const bool is_told = keys_.header || name_ != nullptr;
    // A line of words above it is more likely to be the header.
    const bool has_other_header = top_ > 0 && without_empty_end(table_[top_ - 1]).size() == layout.width;
    double total = has_other_header && name_ == nullptr ? 5 : 0;
    for (std::size_t row = top_; row < layout.first_row; ++row) {
      const bool is_header = row + 1 == layout.first_row;
      if (is_header && is_told && (row == 0 || name_ != nullptr)) continue;
      total += std::min(of_title(layout, row, column), is_header ? of_header(layout, column) : unexplained);
    }
    return total;
  }

  /// A blank cell is none above a column that is blank too.
  static bool starts_with_heading(const ValueLayout& layout, Cells row) {
    return row.size() > 1 && is_heading_of_rows(row[0]) && layout.columns[0].blanks <= 1 &&
           layout.columns[0].blanks < layout.columns[0].cells.size();
  }

  double of_first_values(const ValueLayout& layout) const {
    const Cells top = without_empty_end(table_[layout.first_row]);
    if (layout.first_row > 0 && layout.header.size() == layout.width) return 0;
    if (starts_with_heading(layout, top)) return top[0].empty() ? unexplained : 3;
    return are_default_names(top) ? 3 : 0;
  }

  double of_title(const ValueLayout& layout, std::size_t row, std::size_t column) const {
    const Cells cells = without_empty_end(table_[row]);
    const std::string_view own = table_.cell(row, column);
    const bool starts_with_word = !is_missing_value(cells[0]) && !is_value(cells[0]);
    const bool is_unlike_values = cells.size() != layout.width || !(is_value(own) || is_missing_value(own));
    // Among numbers, a lone word is more likely a mistake.
    const bool follows_values = row > top_ && is_value(table_.cell(row - 1, column));
    return starts_with_word && is_unlike_values && !follows_values ? 1 : unexplained;
  }

  /// Of a row with numbers as the header: pandas numbers columns that have no names, and some count the rows.
  double of_header(const ValueLayout& layout, std::size_t column) const {
    const std::size_t row = layout.first_row - 1;
    const Cells cells = without_empty_end(table_[row]);
    if (std::ranges::none_of(cells, is_value) || starts_with_heading(layout, cells)) return 0;
    if (are_default_names(cells) && cells.size() == layout.width) return steps_evenly(row, column) ? 10 : 2;
    const bool counts_rows = could_be_counts(cells) && cells.size() == 1 &&
                             parse_decimal(cells[0]) == static_cast<double>(table_.rows() - layout.first_row);
    if (counts_rows) return layout.width > 1 ? 0 : steps_evenly(row, column) ? 10 : 3;
    return unexplained;
  }

  /// As 0, 0.5, 1 do, whose 0 is then no header.
  bool steps_evenly(std::size_t first, std::size_t column) const {
    const auto at = [&](std::size_t row) { return parse_decimal(table_.cell(row, column)).value_or(NAN); };
    const double step = at(first + 1) - at(first);
    for (std::size_t row = first + 2; row < std::min(table_.rows(), first + sampled_rows); ++row) {
      if (!(std::abs(at(row) - at(row - 1) - step) <= 0.01 * std::abs(step))) return false;
    }
    return table_.rows() > first + 2;
  }

  /// A header that is a cell short is how R marks row names.
  double of_row_names(const ValueLayout& layout) const {
    if (name_ == nullptr || layout.header.size() + (layout.has_row_names ? 0 : 1) != layout.width) return 0;
    const ColumnSample& side = layout.columns[0];
    const bool is_plain = !side.has_only_numbers() || side.quoted > 0 || counts_up(side.cells);
    if (!layout.has_row_names) return side.never_repeats() && is_plain ? 8 : 2;
    return !side.never_repeats() || (side.has_only_numbers() && side.fractions + side.negatives > 0)
               ? unexplained
           : is_plain ? 0
                      : 4;
  }

  /// Where no key chooses the column, all others must number or name the rows.
  double of_choice(const ValueLayout& layout, std::size_t column) const {
    if (layout.width == 1) return 0;
    if (layout.width > searched_columns || could_have_decimal_commas(layout)) return unexplained;
    const auto is_announced = [&](std::size_t k) {
      return layout.header.size() == layout.width && is_heading_of_rows(layout.header[k]);
    };
    double total = (is_announced(column) ? unexplained : 0) + (layout.first_row + 1 == table_.rows() ? 6 : 0);
    if (counts_up(layout.columns[column].cells) && column == 0) total += 3;
    for (std::size_t other = 0; other < layout.width; ++other) {
      const ColumnSample& cells = layout.columns[other];
      const bool has_words = cells.entries + cells.blanks < cells.cells.size() && cells.fractions == 0;
      if (other == column || has_words || cells.blanks == cells.cells.size() ||
          (seldom_repeats(cells) && is_announced(other)))
        continue;
      const bool has_other_name = layout.header.size() == layout.width && !are_default_names(layout.header);
      const bool could_be_names =
          other == 0 && cells.never_repeats() && cells.fractions + cells.negatives == 0;
      total += !could_be_names                              ? unexplained
               : counts_up(cells.cells) || cells.quoted > 0 ? 1
               : cells.pointed == 0 && !has_other_name      ? 6
                                                            : unexplained;
    }
    return total;
  }

  void add_names(const ValueLayout& layout, ValueReading& reading) const {
    const bool is_short = layout.first_row > 0 && layout.header.size() + 1 == layout.width;
    const bool has_header = layout.header.size() == layout.width;
    for (std::size_t column = 0; column < layout.columns.size(); ++column) {
      const ColumnSample& sample = layout.columns[column];
      const std::string_view heading =
          has_header && !are_default_names(layout.header) ? layout.header[column] : "";
      const bool is_announced = is_heading_of_nodes(heading);
      const bool could_be_names =
          !sample.has_only_numbers() || (seldom_repeats(sample) && sample.fractions == 0);
      if (column == reading.column || !(is_announced || could_be_names)) continue;
      NameCells& names = reading.names.emplace_back();
      for (std::size_t row = layout.first_row; row < table_.rows(); ++row)
        names.cells.push_back(table_.cell(row, column));
      // As in "7: 0.5".
      if (std::ranges::all_of(names.cells, [](std::string_view cell) { return cell.ends_with(':'); })) {
        for (std::string_view& cell : names.cells) cell.remove_suffix(1);
      }
      names.heading = is_announced                   ? NameCells::Heading::of_nodes
                      : is_name_of_an_index(heading) ? NameCells::Heading::none
                                                     : NameCells::Heading::other;
      names.is_first = column == 0;
    }
    const bool is_nameless = is_short || (has_header && layout.header[0].empty());
    if (reading.column == 0 && layout.width > 1 && is_nameless && name_ == nullptr &&
        counts_up(layout.columns[0].cells)) {
      reading.warning = fmt::format(
          "Column 1 of {} has no name, and seems to number the rows. If it does, choose a later column.",
          table_.source());
    }
  }

  /// The last row, perhaps after a name of its own and below those of the nodes.
  void add_row() {
    const std::size_t row = table_.rows() - 1;
    const Cells cells = without_empty_end(table_[row]);
    const Cells header = row > 0 ? without_empty_end(table_[row - 1]) : Cells();
    const bool has_corner = header.size() == cells.size() && header[0].empty();
    const bool is_short = header.size() + 1 == cells.size() && row > 0;
    // A title too can have one word less, so it takes more to show R's name of the row.
    const bool is_named_by_r = is_short && (table_.is_quoted(row, 0) || are_default_names(header) ||
                                            (cells[0] == "1" && table_.separator() != ' '));
    const bool has_own_name = !is_value(cells[0]) || has_corner || is_named_by_r;
    const std::size_t start = has_own_name ? 1 : 0;
    if (cells.size() < start + 2 || keys_.header == (row == 0) || (row > top_ && keys_.header == false))
      return;
    const std::size_t count = cells.size() - start;
    ValueReading reading{.first_row = row, .column = start, .is_row = true};
    reading.is_customary = row == top_ && start == 0;
    const bool has_names = header.size() == cells.size() || (is_short && start == 1);
    if (has_names)
      reading.names.push_back({{header.end() - static_cast<std::ptrdiff_t>(count), header.end()},
                               NameCells::Heading::none,
                               true});
    if (row > top_) {
      if (!has_names) return;
      ColumnSample names;
      for (const std::string_view name : reading.names[0].cells) names.add(name);
      const bool is_announced = keys_.header || has_corner || is_short || are_default_names(header);
      if (!is_announced &&
          (start == 1 || count < 3 || !names.never_repeats() || names.pointed + names.negatives > 0))
        return;
      reading.doubt = is_announced ? 0 : 3;
    }
    found_.push_back(std::move(reading));
  }

  const TextTable& table_;
  const ValueKeys& keys_;
  const std::string* name_;  ///< of the column, if a key gives that
  std::size_t top_ = 0;      ///< the first row with a number
  std::vector<ValueReading> found_;
};

double joined_number(const TextTable& table, std::size_t row) {
  const std::string_view decimals = table.cell(row, 1);
  const std::optional<double> value =
      parse_number(fmt::format("{}{}{}", table.cell(row, 0), decimals.empty() ? "" : ".", decimals));
  if (!value || !std::isfinite(*value) || without_empty_end(table[row]).size() > 2)
    throw several_columns(table, row);
  return *value;
}

void read_values(const TextTable& table, ValueReading& reading) try {
  if (reading.is_row) {
    for (std::size_t column = reading.column; column < without_empty_end(table[reading.first_row]).size();
         ++column)
      reading.values.push_back(table.number(reading.first_row, column));
    return;
  }
  for (std::size_t row = reading.first_row; row < table.rows(); ++row)
    reading.values.push_back(reading.has_decimal_commas ? joined_number(table, row)
                                                        : table.number(row, reading.column));
  // 1,500 and 2,250 could as well have marks of thousands.
  const auto has_three_decimals = [&](std::size_t row) { return table.cell(row, 1).size() == 3; };
  std::size_t row = reading.first_row;
  while (reading.has_decimal_commas && row < table.rows() &&
         (has_three_decimals(row) || table.cell(row, 1).empty()))
    ++row;
  if (row == table.rows()) {
    throw InputError(table.place(reading.first_row),
                     "these commas could be decimal marks or marks of thousands",
                     "Write decimal points, and no marks of thousands.");
  }
} catch (const InputError& error) {
  reading.values.clear();
  reading.fault = error;
}

}  // namespace

InputError several_columns(const TextTable& table, std::size_t row) {
  const Cells cells = without_empty_end(table[row]);
  const Cells header = row > 0 ? without_empty_end(table[row - 1]) : Cells();
  if (header.size() == cells.size() && std::ranges::none_of(header, is_value)) {
    std::vector<std::string> names;
    for (std::size_t column = 0; column < cells.size(); ++column) {
      if (is_value(cells[column]) && !is_heading_of_rows(header[column])) names.emplace_back(header[column]);
    }
    if (!names.empty()) {
      return {table.place(row - 1),
              "the table has several columns that could hold the values: " +
                  first_few(names.size(), 20, [&](std::size_t k) { return names[k]; }),
              fmt::format(R"(Name one, as in {{ file = "values.csv", column = "{}" }}.)", names[0])};
    }
  }
  bool has_commas = table.separator() == ',';
  for (std::size_t below = row; has_commas && below < std::min(table.rows(), row + sampled_rows); ++below) {
    has_commas = without_empty_end(table[below]).size() <= 2 &&
                 parse_number(fmt::format("{}.{}", table.cell(below, 0), table.cell(below, 1)));
  }
  if (!has_commas) {
    return {table.place(row), "this line has several columns",
            R"(Name the one that holds the values, as in { file = "values.csv", column = 2 }.)"};
  }
  return {
      table.place(row), "this line has a number with a decimal comma, or else several columns",
      "For decimal commas, write decimal points instead, or put the parameter's name in a line above the "
      "values. Only if the commas part two columns, set column = 1 or column = 2 beside the file's name."};
}

ValueReadings possible_value_readings(std::unique_ptr<TextTable> table, const ValueKeys& keys,
                                      const Place& column_place) {
  std::vector<ValueReading> all = ValueTableJudge(*table, keys).readings(column_place);
  std::ranges::stable_sort(all, {}, &ValueReading::doubt);
  for (ValueReading& reading : all) {
    // One that leaves out a line of values is read too, since the number of nodes may call for it.
    if (keys.column || reading.is_customary || reading.doubt < 2 * unexplained) read_values(*table, reading);
  }
  std::string path = table->source();
  return {std::move(path), keys, std::move(table), std::move(all)};
}

}  // namespace syncscape
