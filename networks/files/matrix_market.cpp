// Matrix Market: a banner, the size, and then the entries, each with its place or else column by column.
#include <fmt/core.h>

#include <algorithm>

#include "networks/files/file_links.hpp"
#include "networks/files/markup.hpp"
#include "networks/files/network_writer.hpp"
#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

class MatrixMarketReader {
 public:
  MatrixMarketReader(std::string_view text, const std::string& path, FileOptions options)
      : lines_(text, path), options_(std::move(options)) {}

  FileLinks read() {
    read_banner();
    read_comments();
    file_ = start_matrix(says("pattern") ? "a Matrix Market pattern" : "a Matrix Market matrix", options_,
                         lines_.place());
    if (says("coordinate") &&
        (lines_.words().size() < 3 || (commented_sizes_ > 0 && lines_.words()[0] != lines_.words()[1]))) {
      throw InputError(
          lines_.place(), "the line of sizes is missing",
          commented_sizes_ > 0
              ? fmt::format("Line {} seems to have them, so remove the % at its start.", commented_sizes_)
              : "Put the numbers of rows, of columns and of entries above the first entry.");
    }
    file_.nodes = square_size(lines_.number(0), lines_.number(1), lines_.place());
    if (says("array")) {
      read_array();
    } else {
      read_coordinates();
    }
    if (labels_.size() == file_.nodes) {
      file_.labels = distinct_labels(labels_, labels_from_one(file_.nodes));
    } else if (!counts_from_zero_) {
      file_.labels = labels_from_one(file_.nodes);
    }
    return std::move(file_);
  }

 private:
  bool says(std::string_view word) const { return banner_.find(word) != std::string::npos; }

  void read_banner() {
    while (!says("matrixmarket") && lines_.next_with_comments())
      banner_ = replace_all(lower_case(lines_.text()), " ", "");
    if (says("complex") || !(says("array") || says("coordinate"))) {
      throw InputError(lines_.place(), "the banner does not declare a real matrix",
                       "Write it as in %%MatrixMarket matrix coordinate real general.");
    }
    skew_ = says("skew");
    half_ = says("symmetric") || says("hermitian");
  }

  /// Some are those of write_network. Stops at the line of sizes.
  void read_comments() {
    while (lines_.next_with_comments()) {
      const std::string_view line = lines_.text();
      if (!lines_.is_comment()) return;
      const bool has_only_numbers = line.find_first_not_of("% \t0123456789") == std::string_view::npos;
      if (has_only_numbers && lines_.words().size() >= 3) commented_sizes_ = lines_.place().line;
      if (line == rows_comment && !options_.rows) options_.rows = MatrixRows::target;
      if (line == from_zero_comment) counts_from_zero_ = true;
      if (line.starts_with(label_comment))
        labels_.push_back(unescape_markup(line.substr(label_comment.size())));
    }
    throw InputError(lines_.place(), "the file ends before the size of the matrix", "Get the whole file.");
  }

  void add(Node row, Node column, double entry) {
    (half_ && !skew_ ? file_.edges : file_.links).push_back(matrix_link(row, column, entry, options_));
    if (skew_) file_.links.push_back(matrix_link(column, row, -entry, options_));
  }

  void read_coordinates() {
    const double claimed = lines_.number(2);
    const bool pattern = says("pattern");
    std::size_t found = 0;
    bool has_more = false;
    for (; lines_.next(); ++found) {
      const Node row = lines_.node(0, file_.nodes);
      const Node column = lines_.node(1, file_.nodes);
      add(row, column,
          pattern || (options_.ignores_weights() && lines_.words().size() < 3) ? 1 : lines_.number(2));
      has_more = has_more || lines_.words().size() > (pattern ? 2 : 3);
    }
    if (static_cast<double>(found) != claimed) refuse_count(lines_.place(), claimed, found, "value");
    if (has_more)
      file_.warnings.emplace_back(
          "Some lines hold more numbers than the banner declares, and those were ignored.");
  }

  void read_array() {
    const std::size_t size = file_.nodes;
    const std::size_t claimed = !half_ ? size * size : skew_ ? size * (size - 1) / 2 : size * (size + 1) / 2;
    const auto top_of = [&](Node column) -> Node { return !half_ ? 0 : skew_ ? column + 1 : column; };
    std::size_t found = 0;
    Node column = 0;
    Node row = top_of(0);
    while (lines_.next()) {
      for (std::size_t word = 0; word < lines_.words().size(); ++word) {
        const double entry = lines_.number(word);
        if (++found <= claimed && entry != 0) add(row, column, entry);
        if (++row == size) row = top_of(++column);
      }
    }
    if (found != claimed) refuse_count(lines_.place(), static_cast<double>(claimed), found, "value");
  }

  WordLines lines_;
  FileOptions options_;
  FileLinks file_;
  std::string banner_;
  std::vector<std::string> labels_;
  int commented_sizes_ = 0;  ///< the line of a comment that holds only numbers
  bool counts_from_zero_ = false;
  bool half_ = false;  ///< only one triangle is stored
  bool skew_ = false;
};

}  // namespace

FileLinks read_matrix_market(std::string_view text, const std::string& path, const FileOptions& options) {
  return MatrixMarketReader(text, path, options).read();
}

}  // namespace syncscape
