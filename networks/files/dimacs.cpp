// The DIMACS challenges' format: a line "p" with the counts, and a line "e" for each edge or "a" for each
// arc.
#include <fmt/core.h>

#include "networks/files/file_links.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {

FileLinks read_dimacs(std::string_view content, const std::string& path, const FileOptions& options) {
  refuse_weight_column(options, {path}, "a DIMACS file has only one weight");
  WordLines lines(content, path);
  while (lines.next() && lines.words()[0] != "p") continue;
  if (lines.words()[1] == "min") {
    throw InputError(lines.place(), "syncscape does not read DIMACS files of least-cost flows",
                     "Keep only the lines that start with a, and set network.source = 2 and network.weight.");
  }
  FileLinks file{.nodes = claimed_nodes(lines.number(2), lines.place())};
  const double claimed = lines.number(3);
  bool has_weights = false;
  while (lines.next()) {
    const std::string_view kind = lines.words()[0];
    if (kind == "c" || kind == "n") continue;
    if (kind != "e" && kind != "a") {
      throw InputError(lines.place(), fmt::format("a line of a DIMACS file cannot start with '{}'", kind),
                       "Start an edge with e, an arc with a, and a comment with c.");
    }
    const bool has_weight = lines.words().size() > 3 && !options.ignores_weights();
    has_weights = has_weights || has_weight;
    (kind == "e" ? file.edges : file.links)
        .push_back({lines.node(1, file.nodes), lines.node(2, file.nodes), has_weight ? lines.number(3) : 1});
  }
  const std::size_t found = file.links.size() + file.edges.size();
  // Some files count an edge once for each end.
  if (static_cast<double>(found) < claimed && static_cast<double>(2 * file.edges.size()) != claimed)
    refuse_count(lines.place(), claimed, found, "link");
  file.labels = labels_from_one(file.nodes);
  file.reading = has_weights ? "a DIMACS graph with weights" : "a DIMACS graph without weights";
  return file;
}

}  // namespace syncscape
