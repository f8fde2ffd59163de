// One link a row, from source to target, with or without a header.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numeric>

#include "networks/files/file_links.hpp"
#include "networks/files/name_index.hpp"
#include "networks/files/network_writer.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using Cells = std::span<const std::string_view>;
using Column = std::optional<std::size_t>;

/// "From Bus" and "from_bus" are one name.
std::string column_key(std::string_view name) {
  std::string key = lower_case(name);
  std::erase_if(key,
                [](char letter) { return letter == ' ' || letter == '_' || letter == '-' || letter == '.'; });
  return key;
}

/// The first of the names that some column has.
Column find_column(Cells header, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(header, name, column_key);
    if (found != header.end()) return found - header.begin();
  }
  return std::nullopt;
}

Column end_column(Cells header, std::initializer_list<std::string_view> stems) {
  for (const std::string_view ending : {"", "id", "node", "nodeid", "bus", "name", "vertex", "neuron"}) {
    for (const std::string_view stem : stems) {
      if (const Column column = find_column(header, {fmt::format("{}{}", stem, ending)})) return column;
    }
  }
  return std::nullopt;
}

Column source_column(Cells header) {
  return end_column(header, {"source", "from", "src", "sender", "pre", "presynaptic", "origin", "node1",
                             "nodea", "vertex1", "fbus"});
}
Column target_column(Cells header) {
  return end_column(header, {"target", "to", "dst", "dest", "destination", "receiver", "recipient", "post",
                             "postsynaptic", "node2", "nodeb", "vertex2", "tbus"});
}

/// The number after a word such as "edges:" in SNAP's comment.
std::optional<double> number_after(Cells words, std::string_view mark) {
  const auto found = std::ranges::find(words, mark, lower_case);
  return found == words.end() || found + 1 == words.end() ? std::nullopt : parse_number(found[1]);
}

class EdgeListReader {
 public:
  EdgeListReader(const TextTable& table, std::size_t first, const FileOptions& options)
      : table_(table), options_(options), top_(first) {
    const bool has_own_header = starts_with_header();
    if (has_own_header) {
      header_ = table[first];
    } else if (is_edge_header(table.commented_header())) {
      header_ = table.commented_header();
    }
    first_link_ = first + (has_own_header ? 1 : 0);
    if (is_edge_header(header_)) {
      source_ = source_column(header_).value_or(0);
      target_ = target_column(header_).value_or(1);
    }
    type_ = find_column(header_, {"type"});
    if (!table.has_dictionaries()) weight_ = weight_column();
  }

  FileLinks read() {
    const std::optional<bool> stated = table_.stated_direction();
    bool assumed = false;
    file_.links.reserve(table_.rows());
    for (std::size_t row = first_link_; row < table_.rows(); ++row) {
      if (!header_.empty() && std::ranges::equal(table_[row], header_))
        continue;  // as in files joined end to end
      const Link link{node_at(row, source_), node_at(row, target_), weight_at(row)};
      const bool declares_node = link.weight == 0 && link.source == declared_ && link.target == declared_;
      if (declares_node) ++declared_;
      const std::optional<bool> own = direction_at(row);
      assumed = assumed || (!own && !stated);
      (own.value_or(stated.value_or(true)) ? file_.links : file_.edges).push_back(link);
    }
    if (table_.has_dictionaries() && named_weight() != nullptr && dictionary_key_.empty()) {
      throw InputError(table_.place(top_), fmt::format("no link has '{}'", *named_weight()),
                       "Set network.weight to a key between the braces, or to false.");
    }
    file_.labels.assign(names_.names().begin(), names_.names().end());
    if (declared_ < file_.labels.size() && !sort_numbered_nodes()) warn_of_look_alikes(file_);
    file_.nodes = file_.labels.size();
    check_claims();
    if (first_link_ == top_ && !weight_ && !parse_decimal(cell(top_, 0)) && file_.nodes > 2 &&
        !top_names_recur()) {
      file_.warnings.push_back(
          fmt::format("Line {} was read as a link from '{}' to '{}', which occur nowhere else. If it is a "
                      "title or a header, start it with #.",
                      table_.place(top_).line, cell(top_, 0), cell(top_, 1)));
    }
    file_.reading = describe();
    if (assumed && !options_.directed) {
      file_.direction_warning =
          "Each link was taken to run from its source to its target only. Set network.directed = true to "
          "confirm that, or false if links run both ways.";
    }
    return std::move(file_);
  }

 private:
  std::string_view cell(std::size_t row, std::size_t column) const {
    return column < table_[row].size() ? table_[row][column] : "";
  }

  /// Whether one of the top row's first two cells is an end of a later link.
  bool top_names_recur() const {
    for (std::size_t row = top_ + 1; row < table_.rows(); ++row) {
      for (const std::string_view name : {cell(row, 0), cell(row, 1)}) {
        const bool recurs = !name.empty() && (name == cell(top_, 0) || name == cell(top_, 1));
        if (recurs && !std::ranges::equal(table_[row], table_[top_])) return true;
      }
    }
    return false;
  }

  /// A header with other names shows as words above numbers.
  bool starts_with_header() const {
    // "node1 node2" is a link if those names come again.
    if (is_edge_header(table_[top_])) return !top_names_recur() || find_column(table_[top_], {"weight"});
    const auto is_number = [&](std::string_view text) { return parse_decimal(text).has_value(); };
    if (top_ + 1 == table_.rows() || table_.has_dictionaries() ||
        std::ranges::any_of(table_[top_], is_number))
      return false;
    // In "a b" above "a 1" the words are nodes.
    for (std::size_t column = 0; column < table_[top_].size(); ++column) {
      bool numeric = !table_[top_][column].empty();
      for (std::size_t row = top_ + 1; numeric && row < std::min(table_.rows(), top_ + 50); ++row)
        numeric = is_number(cell(row, column));
      if (numeric) return true;
    }
    return table_[top_].size() > 2 && find_column(table_[top_].subspan(2), {"weight", "weights"}).has_value();
  }

  Column weight_column() const {
    if (options_.ignores_weights()) return std::nullopt;
    const auto choice = options_.weight.value_or(true);
    if (const auto* number = std::get_if<std::size_t>(&choice)) return *number - 1;
    if (const auto* name = std::get_if<std::string>(&choice)) {
      if (const auto exact = std::ranges::find(header_, *name); exact != header_.end())
        return exact - header_.begin();
      if (const Column column = find_column(header_, {column_key(*name)})) return column;
      throw InputError(
          table_.place(top_), fmt::format("no column is named '{}', as network.weight asks", *name),
          header_.empty() ? "The file has no header, so give the column's number, counting from 1."
                          : suggest(*name, std::vector<std::string>(header_.begin(), header_.end())));
    }
    if (const Column column = find_column(header_, {"weight", "weights", "edgeweight", "w"})) return column;
    const Column id = find_column(header_, {"id"});
    for (std::size_t column = 0; column < header_.size(); ++column) {
      if (column == source_ || column == target_ || column == id || header_[column].empty()) continue;
      std::size_t row = first_link_;
      while (row < table_.rows() && cell(row, column).empty()) ++row;
      if (row < table_.rows() && parse_decimal(cell(row, column)))
        refuse_doubtful_weight(table_.place(top_), "column", header_[column]);
    }
    if (std::max(source_, target_) > 1 || (header_.size() > 2 && !header_[2].empty() && !options_.weight))
      return std::nullopt;
    for (std::size_t row = first_link_; row < table_.rows(); ++row) {
      if (options_.weight || !cell(row, 2).empty()) return 2;
    }
    return std::nullopt;
  }

  Node node_at(std::size_t row, std::size_t column) {
    std::string_view name = cell(row, column);
    if (name.empty()) {
      throw InputError(table_.place(row), fmt::format("column {} names no node", column + 1),
                       "Give each link a source and a target, separated as on the other lines.");
    }
    if (name[0] == '\'' && name.find_first_of(formula_starts, 1) == 1) name.remove_prefix(1);
    return names_.add(name);
  }

  const std::string* named_weight() const {
    return options_.weight ? std::get_if<std::string>(&*options_.weight) : nullptr;
  }

  double weight_at(std::size_t row) {
    if (weight_) return table_.number(row, *weight_);
    if (!table_.has_dictionaries() || options_.ignores_weights()) return 1;
    // NetworkX writes: 1 2 {'weight': 0.5}
    const std::string key = fmt::format("'{}':", named_weight() != nullptr ? *named_weight() : "weight");
    if (!table_[row].back().ends_with('}')) {
      throw InputError(table_.place(row), "this line does not end with }",
                       "If the file was cut short, get the whole of it.");
    }
    for (std::size_t column = 2; column + 1 < table_[row].size(); ++column) {
      if (!table_[row][column].ends_with(key)) continue;
      std::string_view text = table_[row][column + 1];
      text.remove_prefix(text.find('(') + 1);  // np.float64(0.5)
      text = text.substr(0, text.find_first_of(",})"));
      const std::optional<double> value = parse_number(text);
      dictionary_key_ = key.substr(0, key.size() - 1);
      if (value && std::isfinite(*value)) return *value;
      throw InputError(table_.place(row), fmt::format("the weight '{}' is not a finite number", text),
                       "Write a number there.");
    }
    return 1;
  }

  /// From Gephi's Type column.
  std::optional<bool> direction_at(std::size_t row) const {
    if (!type_) return std::nullopt;
    const std::string kind = lower_case(cell(row, *type_));
    if (kind == "directed" || kind == "undirected" || kind == "mutual") return kind == "directed";
    return std::nullopt;
  }

  /// Puts nodes in order, with 1 and 1.0 as the same one. False unless all are numbered.
  bool sort_numbered_nodes() {
    std::vector<std::pair<double, Node>> numbered;
    for (const std::string& label : file_.labels) {
      const std::optional<double> number = parse_decimal(label);
      if (!number || *number != std::floor(*number) || std::abs(*number) >= 0x1p53) return false;
      numbered.emplace_back(*number, static_cast<Node>(numbered.size()));
    }
    std::ranges::sort(numbered);
    std::vector<Node> rank(numbered.size());
    file_.labels.clear();
    for (std::size_t k = 0; k < numbered.size(); ++k) {
      const auto [number, node] = numbered[k];
      if (k == 0 || number != numbered[k - 1].first)
        file_.labels.push_back(std::to_string(std::llround(number)));
      rank[node] = static_cast<Node>(file_.labels.size() - 1);
    }
    for (std::vector<Link>* links : {&file_.links, &file_.edges}) {
      for (Link& link : *links) link = {rank[link.source], rank[link.target], link.weight};
    }
    return true;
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
      if (nodes && claimed_nodes(*nodes, place) > file_.nodes) {
        file_.warnings.push_back(fmt::format(
            "The file claims {} nodes, but only the {} that have links are kept.", *nodes, file_.nodes));
      }
      if (links && *links > static_cast<double>(found))
        refuse_count(table_.place(table_.rows() - 1), *links, found, "link");
    }
  }

  std::string describe() const {
    if (!dictionary_key_.empty()) return "an edge list with weights in " + dictionary_key_;
    if (!weight_) return "an edge list without weights";
    const bool named = *weight_ < header_.size() && !header_[*weight_].empty();
    return fmt::format("an edge list with weights in column {}{}", *weight_ + 1,
                       named ? fmt::format(", '{}'", header_[*weight_]) : "");
  }

  const TextTable& table_;
  const FileOptions& options_;
  std::size_t top_;
  std::size_t first_link_ = 0;
  Cells header_;
  std::size_t source_ = 0;
  std::size_t target_ = 1;
  Column weight_;
  Column type_;
  std::string dictionary_key_;
  NameIndex names_;
  /// A link of weight 0 from a node to itself only introduces the node, and fixes its place in the order.
  std::size_t declared_ = 0;
  FileLinks file_;
};

}  // namespace

bool is_edge_header(Cells row) { return row.size() < 200 && source_column(row) && target_column(row); }

FileLinks read_edge_list(const TextTable& table, std::size_t first, const FileOptions& options) {
  return EdgeListReader(table, first, options).read();
}

}  // namespace syncscape
