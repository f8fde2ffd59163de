// GML: pairs of a key and a value, where a value is a word, a quoted text, or more pairs in square brackets.
#include <fmt/core.h>

#include <algorithm>

#include "networks/files/attributed_graph.hpp"
#include "networks/files/markup.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

class GmlReader {
 public:
  GmlReader(std::string_view text, const std::string& path) : text_(text), graph_(text, path) {}

  FileLinks read(const FileOptions& options) {
    Token token = next();
    for (Token before; !(token.is('[') && lower_case(before.text) == "graph"); token = next()) before = token;
    bool directed = false;
    for (Token key = next(); !key.is(']'); key = next()) {
      const std::string name = lower_case(key.text);
      const Token value = value_of(key);
      if (!value.is('[')) {
        if (name == "directed") directed = read_direction(value);
      } else if (name == "node") {
        read_node(key.offset);
      } else if (name == "edge") {
        read_edge(key.offset);
      } else {
        skip_list();
      }
    }
    FileLinks file = graph_.links("a GML graph", directed, options);
    skip_blanks();
    if (at_ < text_.size() && text_.find('[', at_) != std::string_view::npos) {
      file.warnings.push_back(
          fmt::format("The graph is closed before line {}, and the rest of the file was not read.",
                      graph_.place(at_).line));
    }
    return file;
  }

 private:
  struct Token {
    std::string_view text;
    std::size_t offset = 0;
    bool quoted = false;

    bool is(char bracket) const { return !quoted && text[0] == bracket; }
  };

  void skip_blanks() {
    while (at_ < text_.size() && (text_[at_] == '#' || static_cast<unsigned char>(text_[at_]) <= ' ')) {
      at_ = text_[at_] == '#' ? std::min(text_.find('\n', at_), text_.size()) : at_ + 1;
    }
  }

  Token next() {
    skip_blanks();
    if (at_ == text_.size()) {
      throw InputError(graph_.place(at_ - 1), "the file ends before the graph is closed by ]",
                       "If it was cut short, get the whole of it.");
    }
    const std::size_t start = at_++;
    if (text_[start] == '"') {
      at_ = text_.find('"', at_) + 1;
      if (at_ == 0)
        throw InputError(graph_.place(start), "a quotation mark is never closed", "Close it, or remove it.");
      return {text_.substr(start + 1, at_ - start - 2), start, true};
    }
    const auto in_word = [](char letter) {
      return static_cast<unsigned char>(letter) > ' ' && letter != '[' && letter != ']';
    };
    while (in_word(text_[start]) && at_ < text_.size() && in_word(text_[at_])) ++at_;
    return {text_.substr(start, at_ - start), start};
  }

  Token value_of(const Token& key) {
    const Token value = next();
    if (!key.quoted && !key.is('[') && !value.is(']')) return value;
    throw InputError(graph_.place(key.offset),
                     fmt::format("'{}' is not a key followed by its value", key.text.substr(0, 60)),
                     "Put text with spaces in straight quotation marks, and give each key one value.");
  }

  void skip_list() {
    for (int depth = 1; depth > 0;) {
      const Token token = next();
      depth += token.is('[') ? 1 : token.is(']') ? -1 : 0;
    }
  }

  /// Those of one list, without the lists within it.
  void read_pairs() {
    pairs_.clear();
    for (Token key = next(); !key.is(']'); key = next()) {
      const Token value = value_of(key);
      if (value.is('[')) {
        skip_list();
      } else {
        pairs_.emplace_back(key.text, value);
      }
    }
  }

  /// Removes the pair.
  std::optional<Token> take(std::string_view key) {
    const auto found =
        std::ranges::find(pairs_, key, [](const auto& pair) { return lower_case(pair.first); });
    if (found == pairs_.end()) return std::nullopt;
    const Token value = found->second;
    pairs_.erase(found);
    return value;
  }
  std::string_view take_text(std::string_view key) { return take(key).value_or(Token()).text; }

  bool read_direction(const Token& value) const {
    const std::string word = lower_case(value.text);
    if (word == "1" || word == "true") return true;
    if (word == "0" || word == "false") return false;
    throw InputError(graph_.place(value.offset), fmt::format("directed is '{}'", value.text),
                     "Write 1 or 0.");
  }

  void read_node(std::size_t offset) {
    read_pairs();
    const std::string_view label = take_text("label");
    graph_.add_node(take_text("id"), unescape_markup(label.empty() ? take_text("name") : label), offset);
  }

  void read_edge(std::size_t offset) {
    read_pairs();
    const std::optional<Token> directed = take("directed");
    graph_.add_edge(take_text("source"), take_text("target"),
                    directed ? std::optional(read_direction(*directed)) : std::nullopt, offset);
    for (const auto& [key, value] : pairs_) graph_.add_attribute(key, value.text, value.offset);
  }

  std::string_view text_;
  std::size_t at_ = 0;
  AttributedGraph graph_;
  std::vector<std::pair<std::string_view, Token>> pairs_;
};

}  // namespace

FileLinks read_gml(std::string_view text, const std::string& path, const FileOptions& options) {
  return GmlReader(text, path).read(options);
}

}  // namespace syncscape
