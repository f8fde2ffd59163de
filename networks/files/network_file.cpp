#include "networks/files/network_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "networks/files/file_links.hpp"
#include "networks/files/numpy_array.hpp"
#include "networks/files/packed_files.hpp"
#include "networks/files/tables/table_text.hpp"
#include "support/printable.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

FileLinks read_any_format(std::string_view bytes, const std::string& path, const FileOptions& options,
                          int depth);

/// Empty if the bytes are no XML, or name none.
std::string declared_encoding(std::string_view bytes) {
  const std::string_view declaration = bytes.starts_with("<?xml") ? bytes.substr(0, bytes.find('>')) : "";
  const std::size_t start = declaration.find_first_of("\"'", declaration.find("encoding")) + 1;
  return std::string(start == 0 ? ""
                                : declaration.substr(start, declaration.find_first_of("\"'", start) - start));
}

FileLinks read_decoded(std::string text, const std::string& path, const FileOptions& options) {
  // LGL and METIS are told by their shape alone, so a key can say that the file is a plain table after all.
  FormatReader* const reader = find_text_format(text, path);
  if (reader != nullptr && !(reader == read_lgl && options.format)) return reader(text, path, options);
  if (std::optional<FileLinks> file = options.format ? std::nullopt : read_metis(text, path, options))
    return std::move(*file);
  return read_table_file(*table_of_text(std::move(text), path), options);
}

FileLinks read_text_format(std::string_view bytes, const std::string& path, const FileOptions& options) {
  const std::string encoding = declared_encoding(bytes);
  FileLinks file = read_decoded(decode_text(bytes, {path}, encoding), path, options);
  if (encoding.empty() && suggests_other_code_page(bytes)) {
    file.warnings.emplace_back(
        "The file is not Unicode, and was read as Windows-1252. If its names look wrong, save it as UTF-8.");
  }
  return file;
}

/// The Virtual Brain keeps a node's inputs in a row of weights.txt, and its name at the start of a line of
/// centres.txt.
FileLinks read_virtual_brain(const PackedFolder& folder, const std::string& member, FileOptions options,
                             int depth) {
  options.format = TableFormat::matrix;
  options.rows = options.rows.value_or(MatrixRows::target);
  FileLinks file = read_any_format(folder.read(member), folder.path_of(member), options, depth);
  file.reading = fmt::format("a connectome of The Virtual Brain ({})", member);
  const std::optional<std::string> centres = folder.find({"centres.txt", "centers.txt", "centres.txt.bz2"});
  if (!centres) return file;
  const std::unique_ptr<TextTable> table = read_table(folder.read(*centres), folder.path_of(*centres));
  if (table->rows() != file.nodes) return file;
  file.labels.resize(file.nodes);
  for (std::size_t node = 0; node < file.nodes; ++node) file.labels[node] = table->cell(node, 0);
  file.labels = distinct_labels(file.labels, labels_from_one(file.nodes));
  return file;
}

FileLinks read_folder(const PackedFolder& folder, const std::string& path, const FileOptions& options,
                      int depth) {
  if (is_workbook(folder)) {
    const Sheets sheets = read_sheets(folder, options.variable);
    const std::string sheet = choose_variable(sheets.names, "sheet with cells", path, options);
    FileLinks file = read_table_file(*sheets.table, options);
    file.reading += fmt::format(" in the sheet '{}'", sheet);
    return file;
  }
  const std::vector<std::string>& names = folder.names();
  if (!names.empty() &&
      std::ranges::all_of(names, [](const std::string& name) { return name.ends_with(".npy"); }) &&
      !options.variable.value_or("").ends_with(".npy"))
    return read_npz(folder, path, options);
  if (folder.find({"mimetype"}) && folder.find({"content.xml"}))
    throw InputError({path}, "syncscape does not read OpenDocument files",
                     "Save the sheet as .xlsx or as CSV.");
  FileOptions of_member = options;
  of_member.variable.reset();
  const std::optional<std::string> weights = folder.find({"weights.txt", "weights.txt.bz2"});
  if (weights && folder.find({"tract_lengths.txt", "tract_lengths.txt.bz2", "centres.txt"}))
    return read_virtual_brain(folder,
                              options.variable ? choose_variable(names, "member", path, options) : *weights,
                              of_member, depth);
  std::vector<std::string> choices = names;
  if (!options.variable && names.size() > 1) std::erase_if(choices, is_about_other_files);
  const std::string member = choose_variable(choices, "member", path, options);
  FileLinks file = read_any_format(folder.read(member), folder.path_of(member), of_member, depth);
  file.reading += fmt::format(" in the member '{}'", member);
  return file;
}

/// `depth` counts the layers of packing around the bytes.
FileLinks read_any_format(std::string_view bytes, const std::string& path, const FileOptions& options,
                          int depth) {
  if (depth > 4) throw InputError({path}, "the file is packed more than four times over", "Unpack it.");
  if (is_compressed(bytes)) return read_any_format(decompress(bytes, path), path, options, depth + 1);
  if (is_packed_folder(bytes)) return read_folder(PackedFolder(bytes, path), path, options, depth + 1);
  FormatReader* const reader = find_binary_format(bytes, path);
  if (options.variable && reader != read_mat && reader != read_mat4 && reader != read_hdf5) {
    throw InputError({path}, "network.variable is set, but this file has no variables, sheets or members",
                     "Remove network.variable.");
  }
  return (reader != nullptr ? reader : read_text_format)(bytes, path, options);
}

void warn_of_idle_options(const FileOptions& options, FileLinks& file) {
  for (const auto& [key, is_set] : {std::pair{"format", options.format.has_value()},
                                    {"header", options.header.has_value()},
                                    {"source", options.source.has_value()},
                                    {"target", options.target.has_value()}}) {
    if (is_set && !file.is_table)
      file.warnings.push_back(
          fmt::format("network.{} has no effect, since this file is not a plain table.", key));
  }
  if (options.rows && !file.is_matrix) {
    file.warnings.emplace_back(
        R"(network.rows has no effect, since this file says where each link starts. To turn them round, set network.transform = "reverse".)");
  }
}

/// Empty if there is none.
std::string describe_first_link(const FileLinks& file) {
  const auto name = [&](Node node) { return file.labels.empty() ? std::to_string(node) : file.labels[node]; };
  for (const std::vector<Link>* links : {&file.links, &file.edges}) {
    const auto first = std::ranges::find_if(
        *links, [](const Link& link) { return link.weight != 0 && link.source != link.target; });
    if (first == links->end()) continue;
    return fmt::format(" The first link is {} {} {}, with weight {:.6g}.", on_one_line(name(first->source)),
                       links == &file.links ? "→" : "↔", on_one_line(name(first->target)), first->weight);
  }
  return "";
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
  const std::string first_link = describe_first_link(file);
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
  warn_of_idle_options(options, file);
  const std::size_t repeats = (file.edges.empty() ? tally.repeats : tally.repeats / 2) + of_edges.repeats;
  const std::size_t self_loops = tally.self_loops + of_edges.self_loops;
  if (repeats > 0) remarks += fmt::format(" Added {} to the first.", counted(repeats, "repeated link"));
  if (self_loops > 0) remarks += fmt::format(" Dropped {}.", counted(self_loops, "self-loop"));
  const std::string summary =
      fmt::format("Read {} as {}: {} and {}, {}.{}{}", std::filesystem::path(path).filename().string(),
                  file.reading, counted(network.nodes(), "node"), counted(network.links(), "link"),
                  symmetric ? "undirected (each edge is two links)" : "directed", remarks, first_link);
  for (std::string& warning : file.warnings) warning = printable(warning);
  return {std::move(network), printable(summary), std::move(file.warnings), nullptr, {}, has_mended_labels};
}

}  // namespace

LoadedNetwork parse_network(std::string_view bytes, const std::string& path, const FileOptions& options) {
  return assemble(read_any_format(bytes, path, options, 0), path, options);
}

}  // namespace syncscape
