// The format of METIS: the counts of nodes and edges, and then line i with the neighbours of node i.
//
// Nothing marks it, so a file is taken for one only if every count is right and every edge is named from both
// ends.
#include <algorithm>
#include <cmath>

#include "networks/files/file_links.hpp"
#include "networks/files/word_lines.hpp"

namespace syncscape {
namespace {

struct MetisHeader {
  std::size_t nodes;
  std::size_t edges;
  std::size_t skipped;  ///< the numbers on a node itself, at the start of its line
  bool has_weights;
};

/// Nothing unless all its words are whole numbers.
std::optional<std::vector<std::size_t>> whole_numbers(const WordLines& lines) {
  std::vector<std::size_t> numbers;
  for (const std::string_view word : lines.words()) {
    if (word.empty() || word.size() > 9 || word.find_first_not_of("0123456789") != std::string_view::npos)
      return std::nullopt;
    numbers.push_back(std::stoul(std::string(word)));
  }
  return numbers;
}

std::optional<MetisHeader> metis_header(const WordLines& lines) {
  std::vector<std::size_t> numbers = whole_numbers(lines).value_or(std::vector<std::size_t>());
  if (numbers.size() < 2 || numbers.size() > 4 || numbers[0] > most_file_nodes || numbers[1] == 0)
    return std::nullopt;
  numbers.resize(4);
  // Three digits say whether there are sizes of nodes, weights of nodes and weights of edges.
  const std::size_t digits = numbers[2];
  if (digits > 111 || digits % 10 > 1 || digits / 10 % 10 > 1) return std::nullopt;
  return MetisHeader{numbers[0], numbers[1],
                     digits / 100 + digits / 10 % 10 * std::max<std::size_t>(numbers[3], 1),
                     digits % 10 == 1};
}

std::optional<FileLinks> parse_metis(std::string_view text) {
  WordLines lines(text, "");
  const std::optional<MetisHeader> header = lines.next() ? metis_header(lines) : std::nullopt;
  if (!header) return std::nullopt;
  FileLinks file{.nodes = header->nodes};
  const std::size_t step = header->has_weights ? 2 : 1;
  // A blank line is a node without neighbours, but a comment is none.
  for (int first_line = lines.place().line + 1; lines.next_with_comments();) {
    first_line += lines.is_comment() ? 1 : 0;
    if (lines.is_comment()) continue;
    const auto node = static_cast<std::size_t>(lines.place().line - first_line);
    const std::optional<std::vector<std::size_t>> numbers = whole_numbers(lines);
    if (!numbers || node >= file.nodes || numbers->size() < header->skipped ||
        (numbers->size() - header->skipped) % step != 0)
      return std::nullopt;
    for (std::size_t k = header->skipped; k < numbers->size(); k += step) {
      const std::size_t other = (*numbers)[k] - 1;
      if (other >= file.nodes || other == node) return std::nullopt;
      file.links.push_back({static_cast<Node>(node), static_cast<Node>(other),
                            header->has_weights ? static_cast<double>((*numbers)[k + 1]) : 1});
    }
  }
  if (file.links.size() != 2 * header->edges) return std::nullopt;
  const Network network = make_network(file.nodes, file.links);
  if (network.links() != file.links.size() || !is_symmetric(network)) return std::nullopt;
  file.reading = header->has_weights ? "a METIS graph with weights" : "a METIS graph without weights";
  return file;
}

}  // namespace

std::optional<FileLinks> read_metis(std::string_view text, const std::string& path,
                                    const FileOptions& options) {
  std::optional<FileLinks> file = parse_metis(text);
  if (!file) return std::nullopt;
  refuse_weight_column(options, {path}, "a METIS file has only one weight");
  for (Link& link : file->links) link.weight = options.ignores_weights() ? 1 : link.weight;
  file->labels = labels_from_one(file->nodes);
  return file;
}

}  // namespace syncscape
