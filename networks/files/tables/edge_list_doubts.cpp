// The evidence on a table as an edge list: on its header, its ends, its weights and its other columns.
#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/doubts.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

/// The first oddity of a kind says the most, since the others may have the same cause.
double doubt_of_each(std::size_t count, double first, double further, double most) {
  return count == 0 ? 0 : std::min(most, first + further * static_cast<double>(count - 1));
}

/// "Area 46" and "Bus 7" are both "Aa 0".
std::string pattern_of(std::string_view name) {
  std::string pattern;
  for (const unsigned char letter : name) {
    const char kind = std::isdigit(letter) != 0                   ? '0'
                      : std::isupper(letter) != 0                 ? 'A'
                      : std::islower(letter) != 0 || letter > 127 ? 'a'
                                                                  : static_cast<char>(letter);
    if (!pattern.ends_with(kind)) pattern += kind;
  }
  return pattern;
}

class EdgeListJudge {
 public:
  EdgeListJudge(const TextTable& table, const TableReading& reading, const FileOptions& options)
      : table_(table),
        reading_(reading),
        options_(options),
        top_(without_empty_end(table[reading.top])),
        names_(column_names(table, reading)),
        sources_(table, reading.first_row(), reading.source),
        targets_(table, reading.first_row(), reading.target),
        rows_(sources_.cells.size()) {
    for (std::size_t row = reading.top + 1; row < std::min(table.rows(), reading.top + sampled_rows); ++row) {
      width_ = std::max(width_, table[row].size());
      if (std::ranges::equal(table[row], table[reading.top]) && !parse_decimal(top_.back())) continue;
      for (const std::size_t column : {reading.source, reading.target})
        later_nodes_.add(table.cell(row, column));
    }
    if (!reading.has_header) width_ = std::max(width_, top_.size());
    has_own_names_ =
        !names_.empty() && !(reading.has_header && (are_default_names(top_) || could_be_counts(top_)));
    if (const std::optional<EndColumns> ends = named_ends(names_))
      has_named_ends_ = ends->source == reading.source && ends->target == reading.target;
  }

  double doubt() const {
    double total = reading_.has_header ? of_header() : of_first_link();
    total += doubt_of_each(sources_.blanks + targets_.blanks, 6, 6, 30) + of_weights();
    if (options_.rows) total += 6;
    if (options_.source || options_.target) return total;
    total += of_further_nodes();
    if (is_chosen_weight(reading_.source) || is_chosen_weight(reading_.target)) total += 12;
    if (has_named_ends_) return total;
    if (named_ends(names_)) total += 6;
    if (const Column weights = named_weights(names_);
        weights == reading_.source || weights == reading_.target)
      total += 6;
    return total + of_ends() + of_collisions() + of_columns_between() + of_earlier_columns() +
           of_later_columns();
  }

 private:
  /// Of the two cells of the top row that stand above the ends, or would be ends.
  std::array<std::string_view, 2> top_ends() const {
    const std::size_t shift = reading_.has_row_names ? 1 : 0;
    return {table_.cell(reading_.top, reading_.source - shift),
            table_.cell(reading_.top, reading_.target - shift)};
  }

  std::size_t recurring_top_ends() const {
    return std::ranges::count_if(top_ends(), [&](std::string_view name) { return later_nodes_.has(name); });
  }

  /// Whether the top row could give the number of links below it, or of nodes.
  bool top_has_counts() const {
    if (!could_be_counts(top_) || table_.rows() < reading_.top + 2) return false;
    const auto links = static_cast<double>(table_.rows() - reading_.top - 1);
    const auto nodes = static_cast<double>(later_nodes_.uses.size());
    if (top_.size() == 1) return parse_decimal(top_[0]) == links || parse_decimal(top_[0]) >= nodes;
    return parse_decimal(top_.back()) == links && parse_decimal(top_[0]) >= nodes &&
           (top_.size() == 2 || top_[0] == top_[1]);
  }

  bool has_numbered_top() const { return are_default_names(top_) && top_[0] == "0"; }

  bool are_most_nodes_like(std::string_view name) const {
    const auto alike = std::ranges::count_if(later_nodes_.uses, [&](const auto& use) {
      return use.first.starts_with(name[0]) && pattern_of(use.first) == pattern_of(name);
    });
    return 4 * alike > 3 * std::ssize(later_nodes_.uses);
  }

  /// Of 0 and 1 as the names that pandas gives to columns. Alone, this never makes them clearly a header.
  double of_numbered_header() const {
    // pandas parts its cells by commas unless it is told otherwise, and NetworkX by spaces.
    double total = (table_.separator() == ' ' && !reading_.has_row_names ? 3.5 : 3) + for_link_0_to_1();
    if (reading_.source == 0 && top_.size() > 2 && !ColumnSample(table_, reading_.first_row(), 2).has("2"))
      total -= std::log2(static_cast<double>(rows_ + 1));
    return std::max(1.0, total);
  }

  /// How much likelier the network is with that link, by how often a node is linked to the next number.
  double for_link_0_to_1() const {
    const std::vector<std::string_view>& ends = later_nodes_.cells;
    if (reading_.source > 0 || ends.empty() || !later_nodes_.has_only_numbers()) return 0;
    std::set<double> linked_to_next;
    double newest = 1;
    bool are_numbered_as_met = true;
    for (std::size_t k = 0; k < ends.size(); k += 2) {
      const double source = parse_decimal(ends[k]).value_or(0);
      const double target = parse_decimal(ends[k + 1]).value_or(0);
      if (std::abs(target - source) == 1) linked_to_next.insert(std::min(source, target));
      for (const double end : {source, target}) {
        are_numbered_as_met = are_numbered_as_met && end <= newest + 1;
        newest = std::max(newest, end);
      }
    }
    const auto nodes = static_cast<double>(later_nodes_.uses.size());
    const bool lacks_the_link = later_nodes_.has("0") && !linked_to_next.contains(0);
    // The last node has no next one, and node 0 is the one in question.
    double chance =
        (static_cast<double>(linked_to_next.size()) + 0.5) / std::max(1.0, nodes - (lacks_the_link ? 1 : 0));
    // As in a star or a tree, and in files whose nodes were numbered while they were written.
    if (lacks_the_link && are_numbered_as_met) chance = std::max(chance, 1 - 1 / nodes);
    // Node 0 goes on to 2 and 3, as in many networks that grew from it.
    if (lacks_the_link && ends.size() >= 4 &&
        std::ranges::equal(Cells(ends).first(4), std::array{"0", "2", "0", "3"}))
      chance = std::max(chance, 0.8);
    // Without a node 0, the nodes may simply count from 1.
    const double without = std::max(lacks_the_link ? 0.05 : 0.55, 1 - chance);
    return std::log2(chance / without);
  }

  double of_header() const {
    const double shortness =
        reading_.has_row_names && !ColumnSample(table_, reading_.first_row(), 0).never_repeats() ? 20 : 0;
    if (options_.header) return shortness + of_ignored_row_names();
    if (top_has_counts() && !reading_.has_row_names) return top_.size() == width_ ? 4 : 0;
    const double misfit = top_.size() + (reading_.has_row_names ? 1 : 0) > width_ && rows_ > 0 ? 3 : 0;
    const double base = shortness + of_ignored_row_names() + misfit;
    if (top_[0].empty() && (are_default_names(top_) || has_named_ends_)) return base + of_labelled_rows();
    if (has_numbered_top()) return base + of_numbered_header();
    const auto is_number = [](std::string_view cell) { return parse_entry(cell).has_value(); };
    const double oddity = std::ranges::any_of(top_, is_number) ? 12 : 0;
    const bool is_known = has_named_ends_ || are_default_names(top_) || named_weights(top_);
    const bool is_no_link =
        reading_.has_row_names || (top_.size() > 2 && (are_default_names(top_) || named_weights(top_)));
    double recurrence = is_no_link ? 0 : 6 * static_cast<double>(recurring_top_ends());
    // R calls its columns V1 and V2 whatever the nodes are called.
    if (are_default_names(top_) && (table_.is_quoted(reading_.top, 0) || !are_most_nodes_like(top_[0])))
      recurrence = std::min(recurrence, 3.0);
    return base + oddity + (is_known ? 0 : 2) + recurrence + of_labelled_rows();
  }

  /// A header that is a cell short is how R marks row names.
  double of_ignored_row_names() const {
    const std::size_t header = reading_.has_header ? reading_.top : reading_.top - 1;
    if (reading_.has_row_names || header > reading_.top ||
        without_empty_end(table_[header]).size() + 1 != width_)
      return 0;
    const Cells names = table_[header];
    if (top_has_counts()) return 0;
    return table_.is_quoted(header, 0) || are_default_names(names) || named_weights(names) ? 8
           : named_ends(names)                                                             ? 3
                                                                                           : 1;
  }

  /// The names of the columns come again at the start of the rows, as in a matrix.
  double of_labelled_rows() const {
    if (are_default_names(top_) && rows_ > top_.size()) return 0;
    const ColumnSample side(table_, reading_.first_row(), 0);
    const auto again = std::ranges::count_if(
        top_, [&](std::string_view name) { return !parse_decimal(name) && side.has(name); });
    return again >= 2 ? 12 : 0;
  }

  double of_first_link() const {
    if (options_.header) return 0;
    double total = of_ignored_row_names();
    if (top_[0].empty()) total += 12;
    if (top_has_counts()) total += 5 + (top_.size() > 1 && is_beyond_nodes(top_.back()) ? 5 : 0);
    if (top_.size() > 2 && named_weights(top_.subspan(2))) total += 12;
    const std::size_t recurring = recurring_top_ends();
    if (later_nodes_.cells.empty()) return total + (directed_ends(top_) ? 12 : 0);
    for (const std::string_view name : top_ends()) {
      const bool is_of_other_kind =
          parse_decimal(name) ? later_nodes_.numbers == 0 : later_nodes_.has_only_numbers();
      if (is_of_other_kind && recurring == 0) total += 5;
    }
    if (are_default_names(top_) && table_.cell(reading_.top + 1, 0) == top_[0] &&
        table_.cell(reading_.top + 1, 1) == top_ends()[1])
      total += 3;
    if (has_numbered_top() && top_.size() > reading_.target + 1) {
      const ColumnSample weights(table_, reading_.top + 1, reading_.target + 1);
      // A program that writes 1.0 for one weight would not write 2 for another.
      if (weights.pointed == weights.cells.size())
        total +=
            weights.fractions < weights.pointed ? 8 : std::min(4.0, static_cast<double>(weights.pointed));
    }
    if (recurring > 0 || parse_decimal(top_ends()[0])) return total;
    const bool has_like_names = std::ranges::any_of(later_nodes_.uses, [&](const auto& use) {
      return pattern_of(use.first) == pattern_of(top_ends()[0]) ||
             pattern_of(use.first) == pattern_of(top_ends()[1]);
    });
    if (directed_ends(top_)) return total + 12;
    // Nodes too are called V1 and V2, or bus1 and bus2.
    const bool is_numbered = pattern_of(top_ends()[0]).ends_with('0');
    if ((named_ends(top_) || are_default_names(top_)) &&
        !(has_like_names && (is_numbered || top_ends()[0].size() == 1)))
      return total + 8;
    return total + std::min(3.5, std::log2(static_cast<double>(rows_))) + (has_like_names ? 0 : 3);
  }

  bool is_beyond_nodes(std::string_view cell) const {
    const double value = parse_decimal(cell).value_or(0);
    return std::ranges::all_of(later_nodes_.cells, [&](std::string_view node) {
      return parse_decimal(node).value_or(0) + 1 < value;
    });
  }

  Column weight_column() const {
    if (has_own_names_) return named_weights(names_);
    const std::size_t next = std::max(reading_.source, reading_.target) + 1;
    return next < width_ ? Column(next) : std::nullopt;
  }

  bool is_chosen_weight(std::size_t column) const {
    return options_.weight_column() == ColumnChoice(column + 1);
  }

  double of_weights() const {
    const Column column = weight_column();
    if (!column || options_.weight_column()) return 0;
    const ColumnSample weights(table_, reading_.first_row(), *column);
    if (weights.dictionaries > 0 || weights.blanks == rows_) return 0;
    const std::size_t shared = weights.shared_with(later_nodes_);
    // A third column of nodes belongs to another reading.
    const bool holds_nodes = weights.numbers == 0 ? shared > 0
                                                  : rows_ >= 4 && shared == weights.uses.size() &&
                                                        10 * shared >= 6 * later_nodes_.uses.size();
    const double total = holds_nodes && !has_own_names_ ? 3 : 0;
    if (options_.ignores_weights()) return total + (weights.blanks > 0 ? 3 : 0);
    return total + doubt_of_each(rows_ - weights.entries, 6, 6, 30) +
           (has_named_ends_ ? 0 : doubt_of_each(weights.zeros, 3, 3, 6));
  }

  double of_ends() const {
    double total = doubt_of_each(sources_.fractions + targets_.fractions, 10, 2, 14) +
                   doubt_of_each(sources_.negatives + targets_.negatives, 6, 1, 8);
    if (sources_.dictionaries + targets_.dictionaries > 0 ||
        sources_.entries + targets_.entries > sources_.numbers + targets_.numbers)
      total += 20;
    if (rows_ == 0) return total;
    const auto are_unlike = [&](std::size_t ColumnSample::* kind) {
      return sources_.*kind + targets_.*kind == rows_ && (sources_.*kind == 0 || targets_.*kind == 0);
    };
    if (are_unlike(&ColumnSample::numbers)) total += 6;
    if (sources_.has_only_numbers() && targets_.has_only_numbers())
      total += (are_unlike(&ColumnSample::quoted) ? 8 : 0) + (are_unlike(&ColumnSample::pointed) ? 6 : 0) +
               (std::max(sources_.least, targets_.least) > 1000 * (std::min(sources_.most, targets_.most) + 1)
                    ? 6
                    : 0);
    const bool is_star = sources_.uses.size() == 1 || targets_.uses.size() == 1;
    if (sources_.shared_with(targets_) == 0)
      total += std::min(is_star ? 2.0 : 4.0, static_cast<double>(rows_ - 1) / 2);
    if (reading_.source > 0 || width_ == 2) return total;
    if (has_own_names_ && is_name_of_an_index(names_[0]) && sources_.never_repeats()) total += 5;
    if (reading_.has_header && top_[0].empty()) total += 12;
    if (counts_up(sources_.cells)) total += std::min(3.0, static_cast<double>(rows_ - 1));
    return total + (rows_ >= 5 && sources_.never_repeats() && !targets_.never_repeats() ? 2 : 0);
  }

  /// Most networks have no self-loops and no repeated links, where two columns of other numbers would have
  /// some.
  double of_collisions() const {
    std::set<std::pair<std::string, std::string>> links;
    std::size_t loops = 0;
    for (std::size_t row = 0; row < rows_; ++row) {
      const auto link = links
                            .emplace(ColumnSample::plain_name(sources_.cells[row]),
                                     ColumnSample::plain_name(targets_.cells[row]))
                            .first;
      loops += link->first == link->second ? 1 : 0;
    }
    if (loops > 0 || links.size() < rows_)
      return doubt_of_each(loops, 4, 1, 7) + doubt_of_each(rows_ - links.size(), 2, 1, 5);
    if (rows_ < 2 || (has_columns_between() && !has_clear_distant_ends())) return 0;
    const auto rows = static_cast<double>(rows_);
    const auto equal_pairs = [](const ColumnSample& column) {
      double pairs = 0;
      for (const auto& [name, uses] : column.uses) pairs += static_cast<double>(uses * (uses - 1)) / 2;
      return pairs;
    };
    double by_chance = equal_pairs(sources_) * equal_pairs(targets_) / (rows * (rows - 1) / 2);
    for (const auto& [name, uses] : sources_.uses) {
      if (const auto other = targets_.uses.find(name); other != targets_.uses.end())
        by_chance += static_cast<double>(uses * other->second) / rows;
    }
    // One such collision is to be expected of any two columns, and so says nothing.
    return -std::clamp(std::numbers::log2e * (by_chance - 1), 0.0, 6.0);
  }

  bool has_columns_between() const { return reading_.target > reading_.source + 1; }

  /// Shared words show the ends. Numbers are shared by chance too, as by ids and counts, so they need the
  /// source and its neighbour to be a poor pair.
  bool has_clear_distant_ends() const {
    if (sources_.shared_with(targets_) == 0) return false;
    const ColumnSample between(table_, reading_.first_row(), reading_.source + 1);
    return !sources_.has_only_numbers() || between.fractions + between.negatives > 0 ||
           sources_.repeats_with(between) > 0;
  }

  double of_columns_between() const {
    if (!has_columns_between()) return 0;
    return has_clear_distant_ends() ? 1 : sources_.has_only_numbers() ? 5 : 3;
  }

  /// Where each node starts one row, a third named column of nodes belongs to an adjacency list.
  double of_further_nodes() const {
    if (!has_own_names_ || reading_.source > 1 || width_ < 3 || (has_named_ends_ && reading_.source == 0))
      return 0;
    const ColumnSample heads(table_, reading_.first_row(), 0);
    const ColumnSample further(table_, reading_.first_row(), reading_.source == 0 ? 2 : 0);
    const bool are_nodes = !has_columns_between() && further.numbers == 0 &&
                           2 * further.shared_with(later_nodes_) > further.uses.size();
    return heads.never_repeats() && are_nodes ? 8 : 0;
  }

  /// pandas counts from 0 and parts by commas, and R puts its row names in quotation marks.
  double of_unmarked_row_numbers(const ColumnSample& numbers) const {
    const double of_top = has_own_names_ || (reading_.has_header && top_has_counts()) ? 3 : 0;
    if (rows_ < 4) return of_top;
    const auto rises_by_one = [&](const ColumnSample& column) {
      const Cells cells = Cells(column.cells).first(rows_ - 1);
      return std::ranges::adjacent_find(cells, [](std::string_view a, std::string_view b) {
               return parse_decimal(a).value_or(0) + 1 != parse_decimal(b);
             }) == cells.end();
    };
    // So it is where the first two columns are those of a chain or a ring.
    const bool is_in_step = rises_by_one(sources_) && !rises_by_one(targets_) &&
                            parse_decimal(numbers.cells[1]) == parse_decimal(sources_.cells[0]);
    return of_top + (table_.separator() == ' ' || numbers.cells[0] == "1" ? 2 : 0) + (is_in_step ? 3 : 0);
  }

  /// Those before the source should number or name the rows.
  double of_earlier_columns() const {
    double total = 0;
    for (std::size_t column = 0; column < reading_.source; ++column) {
      if (is_chosen_weight(column)) continue;
      const ColumnSample earlier(table_, reading_.first_row(), column);
      const bool is_announced =
          !names_.empty() && column < names_.size() && is_name_of_an_index(names_[column]);
      const double plain = counts_up(earlier.cells) ? 2 : earlier.never_repeats() ? (rows_ >= 8 ? 4 : 5) : 7;
      total += is_announced ? (earlier.never_repeats() ? 0 : 2) : plain + (column > 0 ? 2 : 0);
      if (earlier.quoted == rows_ && sources_.quoted == 0 && earlier.has_only_numbers()) total -= 2;
      if (!is_announced && earlier.quoted == 0) total += of_unmarked_row_numbers(earlier);
    }
    return total;
  }

  /// A table without names seldom has columns that nothing explains, or rows of different lengths.
  double of_later_columns() const {
    if (has_own_names_) return 0;
    std::size_t shortest = SIZE_MAX;
    std::size_t longest = 0;
    for (std::size_t row = reading_.first_row(); row < reading_.first_row() + rows_; ++row) {
      shortest = std::min(shortest, without_empty_end(table_[row]).size());
      longest = std::max(longest, without_empty_end(table_[row]).size());
    }
    const std::size_t explained = reading_.target + 2;
    return (shortest < longest ? 5 : 0) + doubt_of_each(std::max(longest, explained) - explained, 2, 2, 10);
  }

  const TextTable& table_;
  const TableReading& reading_;
  const FileOptions& options_;
  Cells top_;
  std::vector<std::string_view> names_;
  ColumnSample sources_;
  ColumnSample targets_;
  std::size_t rows_;          ///< in the samples
  ColumnSample later_nodes_;  ///< the ends below the top row
  std::size_t width_ = 0;
  bool has_own_names_ = false;
  bool has_named_ends_ = false;
};

}  // namespace

double doubt_of_edge_list(const TextTable& table, const TableReading& reading, const FileOptions& options) {
  return EdgeListJudge(table, reading, options).doubt();
}

}  // namespace syncscape
