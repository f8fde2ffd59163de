// The format of the Large Graph Layout: "# source", and then a line for each target, with or without a
// weight.
#include <algorithm>
#include <cmath>
#include <set>

#include "networks/files/tables/node_names.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {

/// Comments in an edge list can look the same, so the rows must not be links, or the comments must name
/// nodes.
bool is_lgl(std::string_view text) {
  WordLines lines(text, "");
  std::set<std::string_view> sources;
  std::set<std::string_view> targets;
  bool has_no_links = false;
  bool has_source_after_target = false;
  for (int seen = 0; seen < 2000 && lines.next_with_comments(); ++seen) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.size() == 2 && words[0] == "#") {
      sources.insert(words[1]);
      has_source_after_target = !targets.empty();
      continue;
    }
    if (sources.empty() || lines.is_comment() || words.size() > 2 ||
        words[0].find_first_of(",;|") != std::string_view::npos)
      return false;
    const std::optional<double> weight = words.size() == 2 ? parse_number(words[1]) : 0.5;
    if (!weight) return false;
    has_no_links = has_no_links || *weight != std::floor(*weight) || *weight < 0 || !parse_number(words[0]);
    targets.insert(words[0]);
  }
  const bool names_nodes = std::ranges::find_first_of(sources, targets) != sources.end();
  return has_source_after_target && (has_no_links || names_nodes);
}

FileLinks read_lgl(std::string_view content, const std::string& path, const FileOptions& options) {
  refuse_weight_column(options, {path}, "an LGL file has only one weight");
  FileLinks file;
  NameIndex names;
  Node source = 0;
  bool has_weights = false;
  for (WordLines lines(content, path); lines.next_with_comments();) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.size() > 2 || (lines.is_comment() && (words.size() != 2 || words[0] != "#"))) {
      throw InputError(lines.place(), "this line does not belong in an LGL file",
                       "Write # and a source, or a target and its weight.");
    }
    if (lines.is_comment()) {
      source = names.add(words[1]);
      continue;
    }
    const bool has_weight = words.size() == 2 && !options.ignores_weights();
    has_weights = has_weights || has_weight;
    file.links.push_back({source, names.add(words[0]), has_weight ? lines.number(1) : 1});
  }
  take_named_nodes(names, file);
  assume_direction(options, file);
  file.reading = has_weights ? "an LGL graph with weights" : "an LGL graph without weights";
  return file;
}

}  // namespace syncscape
