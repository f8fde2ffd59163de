#include "networks/files/network_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "networks/files/file_links.hpp"
#include "networks/files/word_lines.hpp"
#include "support/printable.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

using TextReader = FileLinks (*)(std::string_view, const std::string&, const FileOptions&);

/// From the first lines that are not comments. Null for a table.
TextReader find_reader(std::string_view text, const std::string& path) {
  const std::string_view start = trim(text);
  for (const char* mark : {"<?xml", "<!", "<graphml", "<gexf"}) {
    if (start.starts_with(mark)) return read_xml_graph;
  }
  if (start.starts_with("{\"") || start.starts_with("{\n") || start.starts_with("[{")) {
    throw InputError({path}, "syncscape does not read JSON",
                     "Export the network as GraphML, or as an edge list.");
  }
  WordLines lines(text, path);
  bool after_graph = false;
  for (int seen = 0; seen < 8 && lines.next_with_comments();) {
    const std::string line =
        replace_all(replace_all(lower_case(lines.text().substr(0, 200)), " ", ""), "\t", "");
    if (line.starts_with("%%matrixmarket") || line.starts_with("%matrixmarket")) return read_matrix_market;
    // Below this header, a name such as graph[1] is only a name.
    if (line.starts_with("source,target")) return nullptr;
    if (line.starts_with("*vertices")) return read_pajek;
    if (line.starts_with("graph[") || (after_graph && line.starts_with('['))) return read_gml;
    after_graph = line == "graph";
    seen += lines.is_comment() ? 0 : 1;
  }
  return nullptr;
}

FileLinks read_any_format(std::string_view bytes, const std::string& path, const FileOptions& options) {
  if (bytes.starts_with("MATLAB") && bytes.find('\0') < 140) return read_mat(bytes, path, options);
  if (options.variable) {
    throw InputError({path}, "network.variable is set, but this is not a MATLAB file",
                     "Remove network.variable.");
  }
  std::string unpacked;
  if (bytes.starts_with("\x1F\x8B")) bytes = unpacked = gunzip(bytes, path);
  if (bytes.starts_with("\x93NUMPY")) return read_npy(bytes, path, options);
  if (bytes.starts_with("PK\x03\x04")) {
    throw InputError({path}, "this is a zip archive, as .xlsx and .npz files are too",
                     "Unpack it, or save the network as CSV or with numpy.save.");
  }
  std::string text = decode_text(bytes, {path});
  const bool may_be_garbled = suggests_other_code_page(bytes);
  std::string().swap(unpacked);
  const TextReader reader = find_reader(text, path);
  FileLinks file =
      reader != nullptr ? reader(text, path, options) : read_table_file(std::move(text), path, options);
  if (reader != nullptr && options.format) {
    file.warnings.emplace_back("network.format has no effect, since this file is not a plain table.");
  }
  if (may_be_garbled) {
    file.warnings.emplace_back(
        "The file is not Unicode, and was read as Windows-1252. If its names look wrong, save it as UTF-8.");
  }
  return file;
}

void move_links(std::vector<Link>& from, std::vector<Link>& to) {
  to.insert(to.end(), from.begin(), from.end());
  from.clear();
}

/// Adds both directions of each edge to the links. A file may name each edge once, or once from each end.
LinkTally unfold_edges(FileLinks& file, std::string& remarks) {
  LinkTally tally;
  if (file.edges.empty()) return tally;
  const Network given = make_network(file.nodes, file.edges, &tally);
  std::vector<Link> links = list_links(given);
  if (!is_symmetric(given)) {
    std::size_t from_both_ends = 0;
    for (const auto [source, target, weight] : links) {
      file.links.push_back({target, source, weight});
      from_both_ends +=
          source < target && std::ranges::binary_search(given.sources_of(source), target) ? 1 : 0;
    }
    if (from_both_ends > 0) {
      file.warnings.push_back(
          fmt::format("The two directions of {} were added up, since the file does not name every edge alike "
                      "from both ends. "
                      "Set network.directed = true to keep them apart.",
                      counted(from_both_ends, "edge")));
    }
  } else if (!file.is_matrix && !links.empty()) {
    remarks += " Each edge is named from both ends, and was counted once.";
  }
  move_links(links, file.links);
  return tally;
}

bool counts_from_zero(const std::vector<std::string>& labels) {
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] != std::to_string(node)) return false;
  }
  return true;
}

LoadedNetwork assemble(FileLinks file, const std::string& path, const FileOptions& options) {
  if (options.directed == false) move_links(file.links, file.edges);
  if (options.directed == true && !file.is_matrix) move_links(file.edges, file.links);
  std::string remarks;
  const LinkTally of_edges = unfold_edges(file, remarks);
  LinkTally tally;
  Network network = make_network(file.nodes, file.links, &tally);
  if (!std::ranges::all_of(network.weights, [](double weight) { return std::isfinite(weight); })) {
    throw InputError({path}, "repeated links add up to more than a number can hold",
                     "Scale the weights down.");
  }
  std::vector<std::string> labels = plain_labels(file.labels);
  const bool has_mended_labels = labels != file.labels;
  file.labels = std::move(labels);
  if (!counts_from_zero(file.labels)) network.labels = std::move(file.labels);

  const bool symmetric = is_symmetric(network);
  if (!symmetric && !file.direction_warning.empty()) file.warnings.push_back(file.direction_warning);
  if (options.rows && !file.is_matrix) {
    file.warnings.emplace_back(
        R"(network.rows has no effect, since this file says where each link starts. To turn them round, set network.transform = "reverse".)");
  }
  const std::size_t repeats = (file.edges.empty() ? tally.repeats : tally.repeats / 2) + of_edges.repeats;
  const std::size_t self_loops = tally.self_loops + of_edges.self_loops;
  if (repeats > 0) remarks += fmt::format(" Added {} to the first.", counted(repeats, "repeated link"));
  if (self_loops > 0) remarks += fmt::format(" Dropped {}.", counted(self_loops, "self-loop"));
  const std::string summary =
      fmt::format("Read {} as {}: {} and {}, {}.{}", std::filesystem::path(path).filename().string(),
                  file.reading, counted(network.nodes(), "node"), counted(network.links(), "link"),
                  symmetric ? "undirected (each edge is two links)" : "directed", remarks);
  for (std::string& warning : file.warnings) warning = printable(warning);
  return {std::move(network), printable(summary), std::move(file.warnings), nullptr, {}, has_mended_labels};
}

}  // namespace

LoadedNetwork parse_network(std::string_view bytes, const std::string& path, const FileOptions& options) {
  return assemble(read_any_format(bytes, path, options), path, options);
}

}  // namespace syncscape
