// Pajek: *Vertices, and then sections of arcs, edges, adjacency lists or a matrix whose rows are the sources.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "networks/files/file_links.hpp"
#include "networks/files/name_index.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

class PajekReader {
 public:
  PajekReader(std::string_view text, const std::string& path, const FileOptions& options)
      : lines_(text, path), options_(options) {}

  FileLinks read() {
    while (lines_.next() && section() != "*vertices") continue;
    if (options_.weight && !std::holds_alternative<bool>(*options_.weight)) {
      throw InputError(lines_.place(), "network.weight names a column, but a Pajek file has only one weight",
                       "Remove network.weight.");
    }
    read_vertices();
    if (!has_line_) {
      throw InputError(lines_.place(), "the file ends before any *Arcs or *Edges",
                       "If it was cut short, get the whole of it.");
    }
    while (has_line_) read_section();
    file_.reading = weighted_ ? "a Pajek network with weights" : "a Pajek network without weights";
    return std::move(file_);
  }

 private:
  std::string section() const { return lower_case(lines_.words()[0]); }

  /// False at the start of the next section.
  bool next_in_section() {
    has_line_ = lines_.next();
    return has_line_ && !lines_.text().starts_with('*');
  }

  void read_vertices() {
    file_.nodes = claimed_nodes(lines_.number(1), lines_.place());
    std::vector<std::string> labels(file_.nodes);
    while (next_in_section()) {
      const Node node = lines_.node(0, file_.nodes);
      if (lines_.words().size() < 2) continue;
      labels[node] = lines_.words()[1];
      if (named_.add(lines_.words()[1]) == node_of_name_.size()) node_of_name_.push_back(node);
    }
    file_.labels = distinct_labels(std::move(labels), labels_from_one(file_.nodes));
  }

  void read_section() {
    const std::string name = section();
    std::vector<Link>& links = name.starts_with("*edges") ? file_.edges : file_.links;
    if (name == "*arcs" || name == "*edges") {
      while (next_in_section()) links.push_back({end(0), end(1), weight()});
    } else if (name == "*arcslist" || name == "*edgeslist") {
      while (next_in_section()) {
        for (std::size_t word = 1; word < lines_.words().size(); ++word) links.push_back({end(0), end(word)});
      }
    } else if (name == "*matrix") {
      read_matrix();
    } else if (name == "*network" || name == "*vertices" || name == "*partition" || name == "*vector" ||
               name == "*permutation" || name == "*cluster" || name == "*hierarchy") {
      file_.warnings.push_back(fmt::format(
          "Only the first network of the Pajek file was read, up to line {}.", lines_.place().line));
      has_line_ = false;
    } else {
      const std::vector<std::string> known{"*Arcs", "*Edges", "*Arcslist", "*Edgeslist", "*Matrix"};
      throw InputError(lines_.place(), fmt::format("there is no section '{}' in Pajek", lines_.words()[0]),
                       suggest(name, known));
    }
  }

  void read_matrix() {
    const std::size_t size = file_.nodes;
    std::size_t found = 0;
    weighted_ = !options_.ignores_weights();
    while (next_in_section()) {
      for (std::size_t word = 0; word < lines_.words().size(); ++word, ++found) {
        const double entry = lines_.number(word);
        if (entry == 0 || found >= size * size) continue;
        file_.links.push_back(
            {static_cast<Node>(found / size), static_cast<Node>(found % size), weighted_ ? entry : 1});
      }
    }
    if (found != size * size) refuse_count(lines_.place(), static_cast<double>(size * size), found, "value");
  }

  /// By its number, or by its label.
  Node end(std::size_t word) const {
    if (word < lines_.words().size() && !parse_number(lines_.words()[word])) {
      if (const std::optional<Node> name = named_.find(lines_.words()[word])) return node_of_name_[*name];
    }
    return lines_.node(word, file_.nodes);
  }

  /// Drawing instructions, such as "c Red", may stand in its place.
  double weight() {
    const auto& words = lines_.words();
    if (words.size() < 3 || options_.ignores_weights()) return 1;
    if (words.size() > 3 && std::isalpha(static_cast<unsigned char>(words[2][0])) != 0 &&
        !parse_number(words[2]))
      return 1;
    weighted_ = true;
    return lines_.number(2);
  }

  WordLines lines_;
  const FileOptions& options_;
  FileLinks file_;
  NameIndex named_;
  std::vector<Node> node_of_name_;
  bool has_line_ = true;
  bool weighted_ = false;
};

}  // namespace

FileLinks read_pajek(std::string_view text, const std::string& path, const FileOptions& options) {
  return PajekReader(text, path, options).read();
}

}  // namespace syncscape
