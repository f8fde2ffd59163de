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
    // In a project, partitions and vectors have their own *Vertices.
    for (bool is_other = false; lines_.next() && (is_other || section() != "*vertices");) {
      if (lines_.text().starts_with('*')) is_other = is_other_part(section());
    }
    if (lines_.text().empty() || section() != "*vertices") {
      throw InputError(lines_.place(), "this Pajek file holds no network",
                       "Give the file with its *Arcs or *Edges.");
    }
    refuse_weight_column(options_, lines_.place(), "a Pajek file has only one weight");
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

  static bool is_other_part(std::string_view name) {
    return name == "*partition" || name == "*vector" || name == "*permutation" || name == "*cluster" ||
           name == "*hierarchy";
  }

  /// False at the start of the next section.
  bool next_in_section() {
    has_line_ = lines_.next();
    return has_line_ && !lines_.text().starts_with('*');
  }

  void read_vertices() {
    file_.nodes = claimed_nodes(lines_.number(1), lines_.place());
    if (lines_.words().size() > 2 && parse_number(lines_.words()[2]))
      first_mode_ = claimed_nodes(lines_.number(2), lines_.place());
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
    } else if (name == "*network" || name == "*vertices" || is_other_part(name)) {
      pass_over_rest();
    } else {
      const std::vector<std::string> known{"*Arcs", "*Edges", "*Arcslist", "*Edgeslist", "*Matrix"};
      throw InputError(lines_.place(), fmt::format("there is no section '{}' in Pajek", lines_.words()[0]),
                       suggest(name, known));
    }
  }

  void pass_over_rest() {
    const int line = lines_.place().line;
    for (; has_line_; has_line_ = lines_.next()) {
      if (!section().starts_with("*arcs") && !section().starts_with("*edges") && section() != "*matrix")
        continue;
      file_.warnings.push_back(
          fmt::format("Only the first network of the Pajek file was read, up to line {}.", line));
      has_line_ = false;
      return;
    }
  }

  /// That of a two-mode network has a row for each node of the first mode, and a column for each of the
  /// second.
  void read_matrix() {
    std::vector<std::pair<std::size_t, double>> entries;
    std::size_t found = 0;
    weighted_ = !options_.ignores_weights();
    while (next_in_section()) {
      for (std::size_t word = 0; word < lines_.words().size(); ++word, ++found) {
        if (const double entry = lines_.number(word); entry != 0)
          entries.emplace_back(found, weighted_ ? entry : 1);
      }
    }
    const bool has_two_modes =
        first_mode_ > 0 && first_mode_ < file_.nodes && found != file_.nodes * file_.nodes;
    const std::size_t first_column = has_two_modes ? first_mode_ : 0;
    const std::size_t columns = file_.nodes - first_column;
    const std::size_t claimed = (has_two_modes ? first_mode_ : file_.nodes) * columns;
    if (found != claimed) refuse_count(lines_.place(), static_cast<double>(claimed), found, "value");
    for (const auto& [place, weight] : entries) {
      (has_two_modes ? file_.edges : file_.links)
          .push_back({static_cast<Node>(place / columns), static_cast<Node>(first_column + place % columns),
                      weight});
    }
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
  std::size_t first_mode_ = 0;  ///< its nodes, if there are two
  bool has_line_ = true;
  bool weighted_ = false;
};

}  // namespace

FileLinks read_pajek(std::string_view text, const std::string& path, const FileOptions& options) {
  return PajekReader(text, path, options).read();
}

}  // namespace syncscape
