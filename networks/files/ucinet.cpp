// UCINET's DL: settings, perhaps labels, and after "data:" a matrix whose rows are the sources, or a list.
#include <fmt/core.h>

#include <algorithm>

#include "networks/files/file_links.hpp"
#include "networks/files/name_index.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

/// Commas and equals signs part words as blanks do, and a colon ends one.
std::string with_only_blanks(std::string_view text) {
  std::string plain;
  bool is_quoted = false;
  for (const char letter : text) {
    is_quoted = letter != '\n' && is_quoted != (letter == '"');
    plain += !is_quoted && (letter == ',' || letter == '=') ? ' ' : letter;
    if (!is_quoted && letter == ':' &&
        (lower_case(plain.substr(plain.size() - std::min<std::size_t>(plain.size(), 7))) == "labels:"))
      plain += ' ';
  }
  return plain;
}

class UcinetReader {
 public:
  UcinetReader(std::string_view text, const std::string& path, const FileOptions& options)
      : text_(with_only_blanks(text)), lines_(text_, path), options_(options) {}

  FileLinks read() {
    refuse_weight_column(options_, lines_.place(), "a UCINET file has only one weight");
    read_settings();
    if (format_ == "fullmatrix" || format_ == "fm") {
      read_matrix();
    } else if (format_ == "edgelist1" || format_ == "el1" || format_ == "nodelist1" || format_ == "nl1") {
      while (lines_.next()) read_links(format_[0] == 'e');
    } else {
      refuse(fmt::format("the format {}", format_));
    }
    file_.labels.assign(names_.names().begin(), names_.names().end());
    file_.labels.resize(file_.nodes);
    file_.labels = distinct_labels(file_.labels, labels_from_one(file_.nodes));
    file_.reading = fmt::format("a UCINET DL file ({})", format_);
    return std::move(file_);
  }

 private:
  [[noreturn]] void refuse(std::string_view what) const {
    throw InputError(lines_.place(), fmt::format("syncscape does not read UCINET DL files with {}", what),
                     "Export one square matrix as a full matrix or as edgelist1.");
  }

  void read_settings() {
    std::vector<std::string_view> words;
    while (lines_.next() && lower_case(lines_.words().back()) != "data:")
      words.insert(words.end(), lines_.words().begin(), lines_.words().end());
    if (lower_case(lines_.words().back()) != "data:") refuse("no line that ends in data:");
    words.insert(words.end(), lines_.words().begin(), lines_.words().end() - 1);
    for (std::size_t k = 1; k < words.size(); ++k) {
      const std::string word = lower_case(words[k]);
      if (word != "labels:") {
        read_setting(word, k + 1 < words.size() ? lower_case(words[k + 1]) : "");
        continue;
      }
      const std::string before = lower_case(words[k - 1]);
      if (before == "level" || before == "matrix") continue;
      for (Node node = 0; node < file_.nodes && k + 1 < words.size(); ++node) {
        if (named(words[++k]) != node) refuse("labels that come twice, or differ between rows and columns");
      }
    }
    if (file_.nodes == 0) refuse("no number of nodes n");
  }

  void read_setting(const std::string& word, const std::string& value) {
    if (word == "n") file_.nodes = claimed_nodes(parse_number(value).value_or(0), lines_.place());
    if (word.starts_with("embedded")) has_embedded_labels_ = true;
    if (word == "format") format_ = value;
    if (word == "diagonal") has_diagonal_ = value != "absent";
    if (word == "nr" || word == "nc") refuse("two sets of nodes");
    if (word == "nm" && value != "1") refuse("several matrices");
  }

  Node named(std::string_view label) {
    const Node node = names_.add(label);
    if (node < file_.nodes) return node;
    throw InputError(
        lines_.place(),
        fmt::format("'{}' is one node more than the {} that the file claims", label, file_.nodes),
        "Correct n, or the label.");
  }

  Node end(std::size_t word) {
    return has_embedded_labels_ && word < lines_.words().size() ? named(lines_.words()[word])
                                                                : lines_.node(word, file_.nodes);
  }

  void read_links(bool has_weights) {
    const std::size_t words = lines_.words().size();
    const Node source = end(0);
    if (has_weights && words > 1)
      file_.links.push_back(
          {source, end(1), words > 2 && !options_.ignores_weights() ? lines_.number(2) : 1});
    for (std::size_t word = 1; !has_weights && word < words; ++word)
      file_.links.push_back({source, end(word)});
  }

  void read_matrix() {
    const std::size_t size = file_.nodes;
    const std::size_t labels = has_embedded_labels_ ? 1 : 0;
    const std::size_t row_length = size + labels - (has_diagonal_ ? 0 : 1);
    const std::size_t claimed = size * (labels + row_length);
    std::vector<Node> columns;
    std::size_t found = 0;
    Node source = 0;
    while (lines_.next()) {
      for (std::size_t word = 0; word < lines_.words().size() && found++ < claimed; ++word) {
        if (columns.size() < size * labels) {
          columns.push_back(named(lines_.words()[word]));
          continue;
        }
        const std::size_t row = (found - 1 - size * labels) / row_length;
        std::size_t place = (found - 1 - size * labels) % row_length;
        if (place == 0) source = labels > 0 ? named(lines_.words()[word]) : static_cast<Node>(row);
        if (place < labels) continue;
        place += (!has_diagonal_ && place - labels >= row ? 1 : 0) - labels;
        const double entry = lines_.number(word);
        if (entry != 0)
          file_.links.push_back({source, labels > 0 ? columns[place] : static_cast<Node>(place),
                                 options_.ignores_weights() ? 1 : entry});
      }
    }
    if (found != claimed) refuse_count(lines_.place(), static_cast<double>(claimed), found, "value");
  }

  std::string text_;
  WordLines lines_;
  const FileOptions& options_;
  FileLinks file_;
  NameIndex names_;
  std::string format_ = "fullmatrix";
  bool has_embedded_labels_ = false;
  bool has_diagonal_ = true;
};

}  // namespace

FileLinks read_ucinet(std::string_view content, const std::string& path, const FileOptions& options) {
  return UcinetReader(content, path, options).read();
}

}  // namespace syncscape
