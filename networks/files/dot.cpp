// Graphviz's DOT: statements on nodes, chains of edges, default attributes and subgraphs.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <set>

#include "networks/files/attributed_graph.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

struct DotToken {
  std::string_view text;
  std::size_t offset = 0;
  bool is_name = false;

  bool is(std::string_view sign) const { return !is_name && text == sign; }
};

/// Keywords come in lower case, and do not count as names.
class DotScanner {
 public:
  DotScanner(std::string_view text, AttributedGraph& graph) : text_(text), graph_(graph) { advance(); }

  const DotToken& ahead() const { return ahead_; }
  bool skip(std::string_view sign) { return ahead_.is(sign) && (advance(), true); }
  void expect(std::string_view sign) {
    if (!skip(sign)) refuse(fmt::format("'{}'", sign));
  }
  DotToken name() {
    const DotToken token = ahead_;
    if (!token.is_name) refuse("a name");
    advance();
    return token;
  }

  [[noreturn]] void refuse(std::string_view wanted) const {
    throw InputError(
        graph_.place(ahead_.offset),
        fmt::format("this DOT graph has {} where {} belongs",
                    ahead_.is("") ? "its end" : fmt::format("'{}'", ahead_.text.substr(0, 40)), wanted),
        "If the file was cut short, get the whole of it. Otherwise correct it here.");
  }

 private:
  void skip_blanks() {
    while (at_ < text_.size()) {
      const std::string_view rest = text_.substr(at_);
      const std::string_view end = rest.starts_with("/*")                     ? "*/"
                                   : rest.starts_with("//") || rest[0] == '#' ? "\n"
                                                                              : "";
      if (end.empty() && static_cast<unsigned char>(rest[0]) > ' ') return;
      at_ += end.empty() ? 1 : std::min(rest.size(), rest.find(end)) + end.size();
    }
    at_ = text_.size();
  }

  /// The length of a text in quotation marks or in angle brackets.
  std::size_t enclosed_length(std::string_view rest) const {
    const bool is_markup = rest[0] == '<';
    int depth = 1;
    for (std::size_t k = 1; k < rest.size(); k += !is_markup && rest[k] == '\\' ? 2 : 1) {
      depth += rest[k] == (is_markup ? '>' : '"') ? -1 : is_markup && rest[k] == '<' ? 1 : 0;
      if (depth == 0) return k + 1;
    }
    throw InputError(graph_.place(at_), "a quotation mark is never closed", "Close it, or remove it.");
  }

  void advance() {
    skip_blanks();
    const std::string_view rest = text_.substr(at_);
    const auto in_word = [](unsigned char letter) {
      return std::isalnum(letter) != 0 || letter == '_' || letter == '.' || letter > 127;
    };
    std::size_t length =
        rest.starts_with("--") || rest.starts_with("->") ? 2 : std::min<std::size_t>(1, rest.size());
    ahead_ = {rest.substr(0, length), at_};
    if (rest.starts_with('"') || rest.starts_with('<')) {
      length = enclosed_length(rest);
      ahead_ = {graph_.keep(replace_all(replace_all(rest.substr(1, length - 2), "\\\n", ""), "\\\"", "\"")),
                at_, true};
    } else if (length == 1 && (in_word(rest[0]) || rest[0] == '-')) {
      // The sign of an exponent belongs to its number.
      const auto is_sign = [&] {
        return (rest[length] == '-' || rest[length] == '+') &&
               parse_number(std::string(rest.substr(0, length + 1)) + "0");
      };
      while (length < rest.size() && (in_word(rest[length]) || is_sign())) ++length;
      constexpr std::array keywords{"strict", "graph", "digraph", "subgraph", "node", "edge"};
      const auto* const keyword = std::ranges::find(keywords, lower_case(rest.substr(0, length)));
      ahead_ = {keyword != keywords.end() ? *keyword : rest.substr(0, length), at_,
                keyword == keywords.end()};
    }
    at_ += length;
  }

  std::string_view text_;
  AttributedGraph& graph_;
  std::size_t at_ = 0;
  DotToken ahead_;
};

class DotReader {
 public:
  DotReader(std::string_view text, const std::string& path, const FileOptions& options)
      : options_(options), graph_(text, path), scanner_(text, graph_) {}

  FileLinks read() {
    is_strict_ = scanner_.skip("strict");
    is_directed_ = scanner_.skip("digraph");
    if (!is_directed_) scanner_.expect("graph");
    if (scanner_.ahead().is_name) scanner_.name();
    read_block({}, 0);
    for (std::size_t node = 0; node < labels_.size(); ++node)
      graph_.add_node(ids_.names()[node], labels_[node], 0);
    FileLinks file = graph_.links("a DOT graph", is_directed_, options_);
    if (!scanner_.ahead().is(""))
      file.warnings.emplace_back("The file goes on after its first graph, and only that was read.");
    return file;
  }

 private:
  using Attributes = std::map<std::string_view, DotToken>;
  using Nodes = std::set<Node>;

  Attributes read_attributes(Attributes attributes) {
    while (scanner_.skip("[")) {
      while (!scanner_.skip("]")) {
        const std::string_view key = scanner_.name().text;
        scanner_.expect("=");
        attributes[key] = scanner_.name();
        if (!scanner_.skip(",")) scanner_.skip(";");
      }
    }
    return attributes;
  }

  /// Returns the nodes that it names.
  Nodes read_block(Attributes of_edges, int depth) {
    if (depth > 100) scanner_.refuse("the end of a subgraph");
    Nodes nodes;
    for (scanner_.expect("{"); !scanner_.skip("}"); scanner_.skip(";")) {
      if (scanner_.skip("edge")) {
        of_edges = read_attributes(of_edges);
      } else if (scanner_.skip("node") || scanner_.skip("graph")) {
        read_attributes({});
      } else {
        nodes.merge(read_statement(of_edges, depth));
      }
    }
    return nodes;
  }

  /// A node, a list of them, or a subgraph. None for an attribute of the graph.
  Nodes read_end(const Attributes& of_edges, int depth) {
    if (scanner_.skip("subgraph") && scanner_.ahead().is_name) scanner_.name();
    if (scanner_.ahead().is("{")) return read_block(of_edges, depth + 1);
    Nodes nodes;
    do {
      const DotToken id = scanner_.name();
      if (scanner_.skip("=")) return scanner_.name(), nodes;
      while (scanner_.skip(":")) scanner_.name();  // a port
      nodes.insert(ids_.add(id.text));
      labels_.resize(ids_.names().size());
    } while (scanner_.skip(","));
    return nodes;
  }

  Nodes read_statement(const Attributes& of_edges, int depth) {
    const std::size_t offset = scanner_.ahead().offset;
    std::vector<Nodes> chain{read_end(of_edges, depth)};
    while (scanner_.skip(is_directed_ ? "->" : "--")) chain.push_back(read_end(of_edges, depth));
    const Attributes attributes = read_attributes(chain.size() > 1 ? of_edges : Attributes());
    for (const char* key : {"name", "label"}) {
      const auto label = attributes.find(key);
      if (chain.size() == 1 && chain[0].size() == 1 && label != attributes.end() &&
          label->second.text != "\\N")
        labels_[*chain[0].begin()] = label->second.text;
    }
    for (std::size_t k = 1; k < chain.size(); ++k) {
      for (const Node source : chain[k - 1]) {
        for (const Node target : chain[k]) add_edge(source, target, attributes, offset);
      }
    }
    for (Nodes& more : std::span(chain).subspan(1)) chain[0].merge(more);
    return chain[0];
  }

  void add_edge(Node source, Node target, const Attributes& attributes, std::size_t offset) {
    const bool is_turned = !is_directed_ && target < source;
    if (is_strict_ && !linked_.emplace(is_turned ? target : source, is_turned ? source : target).second)
      return;
    const auto arrows = attributes.find("dir");
    const bool runs_both_ways =
        arrows != attributes.end() && (arrows->second.text == "both" || arrows->second.text == "none");
    graph_.add_edge(ids_.names()[source], ids_.names()[target],
                    runs_both_ways ? std::optional(false) : std::nullopt, offset);
    // These numbers only say how to draw it.
    constexpr std::array drawing{"penwidth",   "arrowsize",     "fontsize",      "len",       "minlen",
                                 "labelangle", "labeldistance", "labelfontsize", "headlabel", "taillabel",
                                 "xlabel",     "color",         "pos",           "lp",        "constraint"};
    for (const auto& [key, value] : attributes) {
      if (std::ranges::count(drawing, key) == 0 || options_.weight_column())
        graph_.add_attribute(key, value.text, value.offset);
    }
  }

  const FileOptions& options_;
  AttributedGraph graph_;
  DotScanner scanner_;
  bool is_strict_ = false;  ///< a repeated edge is then the same edge
  bool is_directed_ = false;
  NameIndex ids_;
  std::vector<std::string_view> labels_;
  std::set<std::pair<Node, Node>> linked_;
};

}  // namespace

FileLinks read_dot(std::string_view content, const std::string& path, const FileOptions& options) {
  return DotReader(content, path, options).read();
}

}  // namespace syncscape
