// One link a row, from source to target, with or without a header.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/files/network_writer.hpp"
#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/node_names.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// The number after a word such as "edges:" in SNAP's comment.
std::optional<double> number_after(Cells words, std::string_view mark) {
  const auto found = std::ranges::find(words, mark, lower_case);
  return found == words.end() || found + 1 == words.end() ? std::nullopt : parse_number(found[1]);
}

/// In seconds or milliseconds since 1970, from 1990 to 2060.
bool looks_like_a_time(const Link& link) {
  const double seconds = link.weight > 1e11 ? link.weight / 1000 : link.weight;
  return seconds > 6.3e8 && seconds < 2.8e9 && link.weight == std::floor(link.weight) &&
         std::fmod(link.weight, 1e6) != 0;
}

class EdgeListReader {
 public:
  EdgeListReader(const TextTable& table, const TableReading& reading, const FileOptions& options)
      : table_(table),
        reading_(reading),
        options_(options),
        first_link_(reading.first_row()),
        header_(column_names(table, reading)),
        has_own_names_(!header_.empty() && !(reading.has_header && (are_default_names(table[reading.top]) ||
                                                                    could_be_counts(table[reading.top])))),
        after_ends_(std::max(reading.source, reading.target) + 1),
        has_dictionaries_(first_link_ < table.rows() &&
                          table.cell(first_link_, after_ends_).starts_with('{')),
        dictionaries_(options),
        type_(find_column(header_, {"type"})) {
    if (!has_dictionaries_) weight_ = weight_column();
  }

  FileLinks read() {
    const std::optional<bool> stated = table_.stated_direction();
    // Files that were joined end to end repeat their header.
    const Cells repeated = !has_own_names_       ? Cells()
                           : reading_.has_header ? table_[reading_.top]
                                                 : Cells(header_);
    bool assumed = false;
    file_.links.reserve(table_.rows());
    for (std::size_t row = first_link_; row < table_.rows(); ++row) {
      if (std::ranges::equal(table_[row], repeated)) continue;
      const Link link{node_at(row, reading_.source), node_at(row, reading_.target), weight_at(row)};
      const bool declares_node = link.weight == 0 && link.source == declared_ && link.target == declared_;
      if (declares_node) ++declared_;
      const std::optional<bool> own = direction_at(row);
      assumed = assumed || (!own && !stated);
      (own.value_or(stated.value_or(true)) ? file_.links : file_.edges).push_back(link);
    }
    if (declared_ < names_.names().size()) {
      take_named_nodes(names_, file_);
    } else {
      file_.labels.assign(names_.names().begin(), names_.names().end());
      file_.nodes = declared_;
    }
    check_claims();
    check_counts();
    check_order_of_ends();
    check_other_source();
    check_unused_numbers();
    describe();
    if (assumed) assume_direction(options_, file_);
    return std::move(file_);
  }

 private:
  Column weight_column() const {
    if (options_.ignores_weights()) return std::nullopt;
    const Place place = table_.place(reading_.top);
    if (const auto choice = options_.weight_column())
      return chosen_column(header_, *choice, "network.weight", place);
    if (const Column column = named_weights(header_);
        column && column != reading_.source && column != reading_.target)
      return column;
    for (std::size_t column = 0; has_own_names_ && column < header_.size(); ++column) {
      const bool is_index = header_[column].empty() || find_column({&header_[column], 1}, {"id"}) ||
                            (column < reading_.source && is_name_of_an_index(header_[column]));
      if (column == reading_.source || column == reading_.target || is_index) continue;
      std::size_t row = first_link_;
      while (row < table_.rows() && table_.cell(row, column).empty()) ++row;
      if (row < table_.rows() && parse_decimal(table_.cell(row, column)))
        refuse_doubtful_weight(place, "column", header_[column]);
    }
    const bool is_named = has_own_names_ && after_ends_ < header_.size() && !header_[after_ends_].empty();
    if (has_own_names_ && (after_ends_ > 2 || (is_named && !options_.weight))) return std::nullopt;
    for (std::size_t row = first_link_; row < table_.rows(); ++row) {
      if (options_.weight || !table_.cell(row, after_ends_).empty()) return after_ends_;
    }
    return std::nullopt;
  }

  Node node_at(std::size_t row, std::size_t column) {
    std::string_view name = table_.cell(row, column);
    if (name.empty()) {
      throw InputError(table_.place(row), fmt::format("column {} names no node", column + 1),
                       "Give each link a source and a target, separated as on the other lines.");
    }
    if (name[0] == '\'' && name.find_first_of(formula_starts, 1) == 1) name.remove_prefix(1);
    return names_.add(name);
  }

  double weight_at(std::size_t row) {
    if (weight_) return table_.number(row, *weight_);
    return has_dictionaries_ ? dictionaries_(table_.cell(row, after_ends_), table_.place(row)) : 1;
  }

  /// From Gephi's Type column.
  std::optional<bool> direction_at(std::size_t row) const {
    if (!type_) return std::nullopt;
    const std::string kind = lower_case(table_.cell(row, *type_));
    if (kind == "directed" || kind == "undirected" || kind == "mutual") return kind == "directed";
    return std::nullopt;
  }

  /// SNAP has "# Nodes: 5 Edges: 7", and KONECT "% 7 5 5" as its second line.
  void check_claims() {
    const std::size_t found = table_.rows() - first_link_;
    for (const TextTable::Comment& comment : table_.heading()) {
      const std::vector<std::string_view>& words = comment.words;
      const Place place{table_.place(0).source, comment.line};
      if (comment.mark == '%' && !words.empty() && words[0] == "bip") {
        throw InputError(place, "a bipartite KONECT file numbers two sets of nodes alike",
                         "Give the two sets different names, and remove this line.");
      }
      const bool is_konect =
          comment.mark == '%' && words.size() == 3 && table_.stated_direction().has_value() &&
          std::ranges::all_of(words, [](auto word) { return parse_number(word).has_value(); });
      const std::optional<double> nodes = is_konect ? parse_number(words[1]) : number_after(words, "nodes:");
      const std::optional<double> links = is_konect ? parse_number(words[0]) : number_after(words, "edges:");
      if (nodes) check_nodes(claimed_nodes(*nodes, place));
      if (links && *links > static_cast<double>(found))
        refuse_count(table_.place(table_.rows() - 1), *links, found, "link");
    }
  }

  /// Of a header that counts the nodes, and perhaps the links.
  void check_counts() {
    const Cells top = without_empty_end(table_[reading_.top]);
    if (!reading_.has_header || !could_be_counts(top) || are_default_names(top)) return;
    const auto first = static_cast<std::size_t>(parse_decimal(top[0]).value_or(0));
    if (top.size() > 1 || first != table_.rows() - first_link_) check_nodes(first);
  }

  void check_nodes(std::size_t claimed) {
    if (claimed <= file_.nodes) return;
    file_.warnings.push_back(fmt::format(
        "The file claims {} nodes, but only the {} that have links are kept.", claimed, file_.nodes));
  }

  void check_order_of_ends() {
    if (!has_own_names_ || after_ends_ > header_.size() || options_.source || options_.target ||
        options_.directed == false || file_.links.empty() ||
        !name_target_and_source(header_[reading_.source], header_[reading_.target]))
      return;
    file_.warnings.push_back(fmt::format(
        "Links could be from '{0}' to '{1}', or from '{1}' to '{0}', and were read as the first. Set "
        "network.source = {2} and network.target = {3} for the first, or network.source = {3} and "
        "network.target = {2} for the second.",
        header_[reading_.source], header_[reading_.target], reading_.source + 1, reading_.target + 1));
  }

  /// A column named "source" may say where the data came from. The sources then stand before the targets.
  void check_other_source() {
    if (!has_own_names_ || options_.source || options_.target || !directed_ends(header_) ||
        reading_.target == 0 || reading_.target == reading_.source + 1)
      return;
    const std::size_t other = reading_.target - 1;
    if (other == weight_ || is_name_of_an_index(header_[other])) return;
    const ColumnSample sources(table_, first_link_, reading_.source);
    const ColumnSample targets(table_, first_link_, reading_.target);
    const ColumnSample rivals(table_, first_link_, other);
    if (sources.shared_with(targets) > 0 || rivals.blanks + rivals.fractions > 0) return;
    const bool is_remark = reading_.source > reading_.target && rivals.uses.size() > sources.uses.size();
    const bool has_role =
        names_a_source(header_[other]) && rivals.repeats_with(targets) < sources.repeats_with(targets);
    if (rivals.shared_with(targets) == 0 && !is_remark && !has_role) return;
    file_.warnings.push_back(fmt::format(
        "Links could be from '{0}', which names none of the targets, or from '{1}', and were read as the "
        "first. "
        "Set network.source = {2} and network.target = {4} for the first, or network.source = {3} and "
        "network.target = {4} for the second.",
        header_[reading_.source], header_[other], reading_.source + 1, other + 1, reading_.target + 1));
  }

  /// Whole numbers that rise, or that are those of the rows in another order.
  bool could_number_rows(const ColumnSample& numbers) const {
    const auto value = [](std::string_view cell) { return parse_decimal(cell).value_or(0); };
    return numbers.quoted > 0 ||
           (numbers.never_repeats() && numbers.pointed + numbers.fractions + numbers.negatives == 0 &&
            (numbers.most <= static_cast<double>(table_.rows()) ||
             std::ranges::is_sorted(numbers.cells, {}, value)));
  }

  /// Where the columns have no names, the weights can also stand before the ends or between them.
  void check_unused_numbers() {
    if (has_own_names_ || weight_ || has_dictionaries_ || options_.weight || first_link_ == table_.rows())
      return;
    const bool has_index = reading_.has_row_names || (reading_.has_header && table_[reading_.top][0].empty());
    for (std::size_t column = has_index ? 1 : 0;
         column + 1 < std::min(after_ends_, table_[first_link_].size()); ++column) {
      const ColumnSample numbers(table_, first_link_, column);
      if (column == reading_.source || column == reading_.target || !numbers.has_only_numbers() ||
          (column == 0 && could_number_rows(numbers)))
        continue;
      const std::string advice =
          fmt::format("Set network.weight = {} if it does, and network.weight = false if not.", column + 1);
      // Release 0.1.0 read such a table only if its third column had numbers.
      if (!options_.source && !options_.target && !parse_decimal(table_.cell(first_link_, 2))) {
        throw InputError(table_.place(first_link_),
                         fmt::format("column {} may or may not hold the weights", column + 1), advice);
      }
      file_.warnings.push_back(
          fmt::format("Column {} was left out, but may hold the weights. {}", column + 1, advice));
      return;
    }
  }

  std::string column_text(std::size_t column) const {
    const bool is_named = has_own_names_ && column < header_.size() && !header_[column].empty();
    return fmt::format("column {}{}", column + 1, is_named ? fmt::format(", '{}'", header_[column]) : "");
  }

  void describe() {
    const std::string weights = has_dictionaries_ ? dictionaries_.describe(table_.place(reading_.top))
                                : weight_         ? "with weights in " + column_text(*weight_)
                                                  : "without weights";
    file_.reading = fmt::format("an edge list {} (sources in {}; targets in {}{})", weights,
                                column_text(reading_.source), column_text(reading_.target),
                                reading_.has_header && !has_own_names_
                                    ? fmt::format("; line {} is a header", table_.place(reading_.top).line)
                                    : "");
    dictionaries_.warn_of_other_numbers(file_);
    const std::vector<Link>& links = file_.links.empty() ? file_.edges : file_.links;
    if (!weight_ || options_.weight || has_own_names_ || links.empty() ||
        !std::ranges::all_of(links, looks_like_a_time))
      return;
    file_.warnings.push_back(
        fmt::format("Column {0} was taken for the weights, but it looks like Unix times. Set network.weight "
                    "= false if it is, "
                    "and network.weight = {0} if not.",
                    *weight_ + 1));
  }

  const TextTable& table_;
  const TableReading& reading_;
  const FileOptions& options_;
  std::size_t first_link_;
  std::vector<std::string_view> header_;
  bool has_own_names_;      ///< and not only those that a program gives by default
  std::size_t after_ends_;  ///< the column
  bool has_dictionaries_;
  DictionaryWeights dictionaries_;
  Column type_;
  Column weight_;
  NameIndex names_;
  /// A link of weight 0 from a node to itself only introduces the node, and fixes its place in the order.
  std::size_t declared_ = 0;
  FileLinks file_;
};

}  // namespace

FileLinks read_edge_list(const TextTable& table, const TableReading& reading, const FileOptions& options) {
  return EdgeListReader(table, reading, options).read();
}

}  // namespace syncscape
