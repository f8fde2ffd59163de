// Whether the cells beside a file's values name the nodes of a network.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "networks/files/tables/column_sample.hpp"
#include "networks/files/tables/columns.hpp"
#include "networks/files/tables/value_readings.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

struct NameMatch {
  std::vector<std::size_t> rows;  ///< of those nodes that are named
  std::string fault;
  bool has_repeats = false;
};

NameMatch match_names(Cells names, const Network& network) {
  std::unordered_map<std::string, std::size_t> rows;
  NameMatch match;
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (rows.emplace(ColumnSample::plain_name(names[row]), row).second || match.has_repeats) continue;
    match.has_repeats = true;
    match.fault = fmt::format("has the name '{}' twice", names[row]);
  }
  // A file may count from 1 where the network has only numbers from 0.
  const Node shift = !rows.contains("0") && rows.contains(std::to_string(network.nodes())) ? 1 : 0;
  for (Node node = 0; node < network.nodes(); ++node) {
    const std::string name = network.labels.empty() ? std::to_string(node + shift) : network.labels[node];
    auto row = rows.find(ColumnSample::plain_name(name));
    if (row == rows.end() && !network.labels.empty()) row = rows.find(name_in_r(name));
    if (row != rows.end()) match.rows.push_back(row->second);
    if (row == rows.end() && match.fault.empty())
      match.fault = fmt::format("does not name the node '{}'", name);
  }
  return match;
}

bool are_all_numbers(Cells names) {
  return std::ranges::all_of(names, [](std::string_view name) { return parse_decimal(name).has_value(); });
}

/// Such cells may well count the rows, and name nothing.
bool only_count(const NameCells& names) {
  return names.heading != NameCells::Heading::of_nodes &&
         (counts_up(names.cells) || are_default_names(names.cells));
}

/// Whether it is odd that these are not the names of the nodes.
bool should_match(const NameCells& names, const NameMatch& match, const Network& network) {
  const bool is_announced = names.heading == NameCells::Heading::of_nodes;
  // A column of groups repeats too, but does not name most of the nodes.
  const bool names_most = 4 * match.rows.size() >= 3 * network.nodes();
  if (only_count(names) || (match.has_repeats && !is_announced && !names_most)) return false;
  if (are_all_numbers(names.cells)) {
    return match.rows.empty() ? is_announced && !counts_up(names.cells)
                              : is_announced || (names.heading == NameCells::Heading::none && names.is_first);
  }
  const bool has_names =
      !counts_up(std::vector<std::string_view>(network.labels.begin(), network.labels.end()));
  return has_names && (is_announced || names.is_first || !match.rows.empty());
}

NameEvidence evidence_of_match(const NameCells& names, NameMatch match) {
  const bool has_further_rows = names.cells.size() > match.rows.size();
  if (only_count(names)) return {std::move(match.rows), has_further_rows ? 10.0 : 2.0, 0};
  const bool is_where_names_are = names.heading == NameCells::Heading::of_nodes ||
                                  (names.heading == NameCells::Heading::none && names.is_first);
  if (is_where_names_are || !are_all_numbers(names.cells))
    return {std::move(match.rows), has_further_rows ? 1.0 : 0.0, 8};
  // Another parameter has the numbers of the nodes by about the chance of drawing them in any order.
  double greatest = 0;
  for (const std::string_view name : names.cells)
    greatest = std::max(greatest, parse_decimal(name).value_or(0));
  double coincidence = 0;
  for (std::size_t k = 0; k < match.rows.size(); ++k)
    coincidence += std::log2(std::max(1.0, greatest + 1 - static_cast<double>(k)));
  // A column with a name of its own could hold ranks, and so never wins clearly.
  const double most = names.heading == NameCells::Heading::other ? 5 : 8;
  return {std::move(match.rows), has_further_rows ? 10.0 : 2.0, std::min(coincidence, most)};
}

}  // namespace

NameEvidence weigh_names(std::span<const NameCells> names, const Network& network, bool must_match) {
  std::vector<const NameCells*> ranked;
  for (const NameCells& each : names) ranked.push_back(&each);
  std::ranges::stable_sort(ranked, {},
                           [](const NameCells* each) { return std::pair(only_count(*each), each->heading); });
  NameEvidence evidence;
  for (const NameCells* each : ranked) {
    // Row numbers that happen to fit do not make up for names that do not.
    if (only_count(*each) && !evidence.mismatch.empty()) break;
    NameMatch match = match_names(each->cells, network);
    if (match.fault.empty()) return evidence_of_match(*each, std::move(match));
    if (evidence.mismatch.empty() && (must_match || should_match(*each, match, network)))
      evidence.mismatch = match.fault;
  }
  return evidence;
}

}  // namespace syncscape
