// One link a row, from source to target, with or without a header.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "networks/files/file_links.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

using Cells = std::span<const std::string_view>;
using Column = std::optional<std::size_t>;

Column find_column(Cells header, std::initializer_list<std::string_view> names) {
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (std::ranges::find(names, lower_case(header[column])) != names.end()) return column;
  }
  return std::nullopt;
}

Column source_column(Cells header) {
  return find_column(header, {"source", "from", "src", "sender", "pre", "node1", "fbus", "from_bus"});
}
Column target_column(Cells header) {
  return find_column(header, {"target", "to", "dst", "receiver", "post", "node2", "tbus", "to_bus"});
}

/// A header with other names shows as words above a column of numbers.
bool has_header(const TextTable& table, std::size_t first) {
  if (is_edge_header(table[first])) return true;
  const auto is_number = [&](std::string_view cell) { return table.as_number(cell).has_value(); };
  return first + 1 < table.rows() && std::ranges::none_of(table[first], is_number) &&
         std::ranges::any_of(table[first + 1], is_number);
}

Column weight_column(const TextTable& table, std::size_t first, Cells header, const FileOptions& options) {
  if (options.ignores_weights()) return std::nullopt;
  const auto choice = options.weight.value_or(true);
  if (const auto* number = std::get_if<std::size_t>(&choice)) return *number - 1;
  if (const auto* name = std::get_if<std::string>(&choice)) {
    if (const Column column = find_column(header, {lower_case(*name)})) return column;
    throw InputError(table.place(first),
                     fmt::format("no column is named '{}', as network.weight asks", *name),
                     header.empty() ? "The file has no header, so give the column's number, counting from 1."
                                    : suggest(*name, std::vector<std::string>(header.begin(), header.end())));
  }
  if (header.empty()) {
    for (std::size_t row = first; row < table.rows(); ++row) {
      if (options.weight || (table[row].size() > 2 && !table[row][2].empty())) return 2;
    }
    return std::nullopt;
  }
  if (const Column column = find_column(header, {"weight", "weights", "w"})) return column;
  for (std::size_t column = 0; column < header.size() && first + 1 < table.rows(); ++column) {
    if (column == source_column(header).value_or(0) || column == target_column(header).value_or(1) ||
        column == find_column(header, {"id"}) || header[column].empty() ||
        column >= table[first + 1].size() || !table.as_number(table[first + 1][column])) {
      continue;
    }
    throw InputError(
        table.place(first), fmt::format("the column '{}' may or may not hold the weights", header[column]),
        fmt::format(R"(Set network.weight = "{}" if it does, and network.weight = false if not.)",
                    header[column]));
  }
  return std::nullopt;
}

/// From KONECT's and SNAP's comments, or Gephi's Type column.
std::optional<bool> stated_direction(const TextTable& table, std::size_t first_link, Cells header) {
  for (const std::string_view comment : table.heading()) {
    const std::string text = lower_case(trim(comment.substr(1)));
    if (text.starts_with("sym ") || text.starts_with("undirected")) return false;
    if (text.starts_with("asym ") || text.starts_with("directed")) return true;
  }
  const Column type = find_column(header, {"type"});
  std::optional<bool> directed;
  for (std::size_t row = first_link; type && row < table.rows(); ++row) {
    const std::string kind = *type < table[row].size() ? lower_case(table[row][*type]) : "";
    if (kind != "directed" && kind != "undirected") continue;
    if (directed && *directed != (kind == "directed")) {
      throw InputError(table.place(row), "the file mixes directed and undirected links",
                       "Write each undirected link as two directed ones, or set network.directed.");
    }
    directed = kind == "directed";
  }
  return directed;
}

/// Nodes that are all numbered are put in order, and 1 and 1.0 are the same node.
void sort_numbered_nodes(const TextTable& table, FileLinks& file) {
  std::vector<double> numbers;
  for (const std::string& label : file.labels) {
    const std::optional<double> number = table.as_number(label);
    if (!number || *number != std::floor(*number) || std::abs(*number) >= 0x1p53) return;
    numbers.push_back(*number);
  }
  std::vector<double> sorted = numbers;
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  std::vector<Node> rank;
  rank.reserve(numbers.size());
  for (const double number : numbers) {
    rank.push_back(static_cast<Node>(std::ranges::lower_bound(sorted, number) - sorted.begin()));
  }
  for (Link& link : file.links) link = {rank[link.source], rank[link.target], link.weight};
  file.labels.clear();
  for (const double number : sorted) file.labels.push_back(fmt::format("{:.0f}", number));
}

}  // namespace

bool is_edge_header(Cells row) { return source_column(row) && target_column(row); }

FileLinks read_edge_list(const TextTable& table, std::size_t first, const FileOptions& options) {
  const Cells header = has_header(table, first) ? table[first] : Cells();
  const std::size_t first_link = first + (header.empty() ? 0 : 1);
  const std::size_t source = source_column(header).value_or(0);
  const std::size_t target = target_column(header).value_or(1);
  const Column weight = weight_column(table, first, header, options);

  FileLinks file;
  std::unordered_map<std::string_view, Node> known;
  const auto node_at = [&](std::size_t row, std::size_t column) {
    if (column >= table[row].size() || table[row][column].empty()) {
      throw InputError(table.place(row), fmt::format("column {} names no node", column + 1),
                       "Give each link a source and a target, separated as on the other lines.");
    }
    const auto [entry, is_new] = known.try_emplace(table[row][column], static_cast<Node>(known.size()));
    if (is_new) file.labels.emplace_back(entry->first);
    return entry->second;
  };
  for (std::size_t row = first_link; row < table.rows(); ++row) {
    file.links.push_back(
        {node_at(row, source), node_at(row, target), weight ? table.number(row, *weight) : 1});
  }
  sort_numbered_nodes(table, file);
  file.nodes = file.labels.size();

  const std::optional<bool> directed =
      options.directed ? options.directed : stated_direction(table, first_link, header);
  file.directed = directed.value_or(true);
  file.reading = weight ? fmt::format("an edge list with weights in column {}", *weight + 1)
                        : "an edge list without weights";
  if (!directed && !is_symmetric(make_network(file.nodes, file.links))) {
    file.warnings.emplace_back(
        "Each link was taken to run from its source to its target only. Set network.directed = true to "
        "confirm that, or false if links run both ways.");
  }
  return file;
}

}  // namespace syncscape
