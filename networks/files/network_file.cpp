#include "networks/files/network_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "networks/files/file_links.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

/// Some of these would pass for a table, and give a wrong network.
void refuse_other_formats(std::string_view text, const std::string& path) {
  const std::string head = "\n" + lower_case(trim(text.substr(0, 4096)));
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> marks{
      {{"%matrixmarket", "Matrix Market"},
       {"\n<?xml", "XML"},
       {"\n<graphml", "GraphML"},
       {"\n<gexf", "GEXF"},
       {"\n*vertices", "Pajek"},
       {"\ngraph [", "GML"},
       {"\ngraph\n[", "GML"},
       {"\n% bip", "bipartite KONECT"}}};
  for (const auto& [mark, format] : marks) {
    if (head.find(mark) == std::string::npos) continue;
    throw InputError(
        {path}, fmt::format("syncscape does not read {} files", format),
        "Export the network as an edge list (source, target, weight) or as a matrix of numbers.");
  }
}

std::size_t filled_cells(std::span<const std::string_view> row) {
  return row.size() - std::ranges::count(row, "");
}

/// The first row below a title, if there is one.
std::size_t find_start(const TextTable& table) {
  const std::size_t searched = std::min<std::size_t>(table.rows() - 1, 5);
  for (std::size_t row = 0; row < searched; ++row) {
    if (is_edge_header(table[row])) return row;
  }
  std::size_t row = 0;
  while (row < searched && filled_cells(table[row]) == 1 && !table.as_number(table[row][0])) ++row;
  return row;
}

TableFormat find_format(const TextTable& table, std::size_t first) {
  if (is_edge_header(table[first])) return TableFormat::edges;
  if (table[first][0].empty()) return TableFormat::matrix;
  const std::size_t rows = table.rows() - first;
  const std::size_t columns = filled_cells(table[table.rows() - 1]);
  if (columns > 4) return TableFormat::matrix;
  bool could_be_edges = true;
  for (std::size_t row = first; row < table.rows(); ++row) {
    if (table[row].size() < 2 || filled_cells(table[row]) != columns) return TableFormat::edges;
    for (const std::string_view cell : table[row].first(2)) {
      const std::optional<double> value = table.as_number(cell);
      if (!value) return TableFormat::edges;
      could_be_edges = could_be_edges && *value >= 0 && *value == std::floor(*value);
    }
  }
  if (!could_be_edges) return TableFormat::matrix;
  if (rows != columns) return TableFormat::edges;
  if (rows == 4) return TableFormat::matrix;
  throw InputError(table.place(first),
                   fmt::format("this {0} × {0} table could be a matrix or a list of {0} links", rows),
                   R"(Set network.format to "matrix" or "edges".)");
}

LoadedNetwork assemble(FileLinks file, const std::string& path) {
  LinkTally tally;
  Network network = make_network(file.nodes, file.links, &tally);
  // An undirected file may name each edge once, or once from each end.
  if (!file.directed && !is_symmetric(network)) {
    const Network both_ways = connect(file.nodes, list_links(network), false);
    tally.repeats += network.links() - both_ways.links() / 2;
    network = both_ways;
  }
  network.labels = std::move(file.labels);

  std::string summary =
      fmt::format("Read {} as {}: {} and {}, {}.", std::filesystem::path(path).filename().string(),
                  file.reading, counted(network.nodes(), "node"), counted(network.links(), "link"),
                  is_symmetric(network) ? "undirected (each edge is two links)" : "directed");
  if (tally.repeats > 0)
    summary += fmt::format(" Added {} to the first.", counted(tally.repeats, "repeated link"));
  if (tally.self_loops > 0) summary += fmt::format(" Dropped {}.", counted(tally.self_loops, "self-loop"));
  return {std::move(network), summary, std::move(file.warnings)};
}

}  // namespace

LoadedNetwork read_network(const std::string& path, const FileOptions& options, const Place& named_at) {
  std::string text = read_text_file(path, "network", named_at);
  refuse_other_formats(text, path);
  const TextTable table(std::move(text), path);
  if (table.rows() == 0) {
    throw InputError({path}, "the file holds no network",
                     "Write one link a line, or one row of the matrix a line.");
  }
  const std::size_t first = find_start(table);
  std::optional<TableFormat> format = options.format;
  if (!format)
    format = options.rows && !is_edge_header(table[first]) ? TableFormat::matrix : find_format(table, first);
  return assemble(format == TableFormat::edges ? read_edge_list(table, first, options)
                                               : read_dense_matrix(table, first, options),
                  path);
}

}  // namespace syncscape
