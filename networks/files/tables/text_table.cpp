#include "networks/files/tables/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "networks/files/word_lines.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

bool is_comment(std::string_view line) { return line.starts_with('#') || line.starts_with('%'); }

/// A line that is drawn in a printed table, as |---|:--| is. Without bars it counts only around the header.
bool is_rule(std::string_view line, bool is_near_top) {
  if (line.find_first_not_of("-=+:| \t") != std::string_view::npos) return false;
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  return has("|") || has("+") ? has("--") || has(":-") || has("==")
                              : is_near_top && (has("---") || has("==="));
}

/// Whether a rule near the top shows that the bars at the start of the rows are a frame.
bool is_framed(std::string_view text) {
  return std::ranges::any_of(split(text.substr(0, 4000), '\n'), [](std::string_view line) {
    line = trim(line);
    return (line.starts_with('|') || line.starts_with('+')) && is_rule(line, false);
  });
}

/// The length of the tuple or the dictionary with which the text begins, or 0. A dictionary is a line's last
/// cell.
std::size_t group_length(std::string_view text) {
  if (!text.starts_with('(') && !text.starts_with('{')) return 0;
  text = text.substr(0, text.find('\n'));
  if (text[0] == '{') {
    const bool has_item =
        (text.starts_with("{'") || text.starts_with("{\"")) && text.find(": ") != std::string_view::npos;
    return has_item || trim(text) == "{}" ? trim(text).size() : 0;
  }
  int depth = 0;
  for (std::size_t at = 0; at < text.size() && text[at] != '\t'; ++at) {
    // Python puts a space after each comma.
    if (text[at] == ',' && !text.substr(at).starts_with(", ") && !text.substr(at).starts_with(",)")) return 0;
    depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    if (depth == 0) return at + 1;
  }
  return 0;
}

/// With a letter for each tuple and dictionary, whose commas and spaces separate no cells.
std::string without_groups(std::string_view line) {
  std::string plain;
  bool quoted = false;
  for (std::size_t at = 0; at < line.size();) {
    quoted = quoted != (line[at] == '"');
    const bool starts_cell =
        at == 0 || std::string_view(" \t,;|").find(line[at - 1]) != std::string_view::npos;
    const std::size_t length = starts_cell && !quoted ? group_length(line.substr(at)) : 0;
    plain += length > 0 ? 'x' : line[at];
    at += std::max<std::size_t>(length, 1);
  }
  return plain;
}

bool has_outside_quotes(std::string_view line, char separator) {
  bool quoted = false;
  for (const char letter : line) {
    quoted = quoted != (letter == '"');
    if (letter == separator && !quoted) return true;
  }
  return false;
}

std::vector<std::string_view> words_between(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(separators));
    if (!word.empty()) words.push_back(word);
    text.remove_prefix(std::min(text.size(), word.size() + 1));
  }
  return words;
}

/// As in "1 2 0,5", or where tabs and spaces are mixed.
bool is_parted_by_blanks(std::string_view line, char separator) {
  const std::vector<std::string_view> words = words_between(line, " \t");
  const auto is_number = [](std::string_view word) {
    return !word.ends_with(',') && !word.starts_with(',') && parse_decimal(word);
  };
  if (separator == ',' && words.size() > 2 &&
      line.find(',') > static_cast<std::size_t>(words[2].begin() - line.begin())) {
    return std::all_of(words.begin() + 2, words.end(), is_number) &&
           words[2].find(',') != std::string_view::npos && std::ranges::count(line, ',') == 1;
  }
  return words.size() > 1 && std::ranges::all_of(words, is_number) &&
         (separator == ',' || words.size() > words_between(line, {&separator, 1}).size());
}

/// One to three digits, the mark, and three more.
bool looks_grouped(std::string_view cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  return cell.size() >= 5 && cell.size() <= 7 && cell[0] != '0' && cell[cell.size() - 4] == mark &&
         cell.find_first_of("eE") == std::string_view::npos;
}

/// A row goes on to the next line while a quotation mark is open.
std::string_view first_row(std::string_view text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  if (is_comment(trim(line))) return line;
  bool quoted = false;
  for (std::size_t end = 0; end < text.size(); ++end) {
    quoted = quoted != (text[end] == '"');
    if (text[end] == '\n' && !quoted) return text.substr(0, end);
  }
  return quoted ? line : text;
}

/// The first separator that most lines have; a title above the table need not.
char find_separator(std::string_view text) {
  // In an adjacency list of NetworkX, most lines may have a single cell.
  const bool is_list = text.substr(0, 1000).find("\n# GMT ") != std::string_view::npos;
  std::vector<std::string> lines;
  while (!text.empty() && lines.size() < 50) {
    const std::string_view line = first_row(text);
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!trim(line).empty() && !is_comment(trim(line)) && !is_rule(trim(line), true))
      lines.push_back(without_groups(trim(line)));
  }
  for (const char separator : {'\t', ';', ',', '|'}) {
    const auto has_it = [&](std::string_view line) {
      return has_outside_quotes(line, separator) && !is_parted_by_blanks(line, separator);
    };
    const auto with_it = std::ranges::count_if(lines, has_it);
    if (2 * with_it > std::ssize(lines) || (with_it > 0 && is_list)) return separator;
  }
  return ' ';
}

}  // namespace

Cells without_empty_end(Cells cells) {
  while (cells.size() > 1 && cells.back().empty()) cells = cells.first(cells.size() - 1);
  return cells;
}

TextTable::TextTable(std::string text, std::string source, std::optional<char> separator)
    : text_(std::move(text)),
      source_(std::move(source)),
      separator_(separator ? *separator : find_separator(text_)) {
  std::string_view rest = text_;
  const auto lines = static_cast<std::size_t>(std::ranges::count(text_, '\n')) + 1;
  rows_.reserve(lines);
  cells_.reserve(3 * lines);
  const bool has_frame = separator_ == '|' && is_framed(text_);
  for (int line = 1; !rest.empty(); ++line) {
    const std::string_view whole = rest.substr(0, rest.find('\n'));
    const std::string_view content = trim(whole);
    if (is_comment(content) || (rows_.empty() && lower_case(whole.substr(0, 4)) == "sep=")) {
      if (rows_.empty()) heading_.push_back({content[0], words_between(content.substr(1), " \t,;"), line});
      rest.remove_prefix(whole.size());
    } else if (is_rule(content, rows_.size() <= 1)) {
      rest.remove_prefix(whole.size());
    } else {
      if (has_frame && content.starts_with('|')) rest.remove_prefix(whole.find('|') + 1);
      read_row(rest, line);
    }
    if (!rest.empty()) rest.remove_prefix(1);
  }
  find_decimal_marks();
}

bool TextTable::is_quoted(std::size_t row, std::size_t column) const {
  const std::string_view own = cell(row, column);
  const std::less<> is_before;
  if (own.empty()) return false;
  // A cell with a quotation mark of its own was copied out of the text.
  if (is_before(own.data(), text_.data()) || !is_before(own.data(), text_.data() + text_.size())) return true;
  const auto at = static_cast<std::size_t>(own.data() - text_.data());
  return at > 0 && text_[at - 1] == '"';
}

void TextTable::find_decimal_marks() {
  if (text_.find(separator_ == ',' ? '"' : ',') == std::string::npos) return;
  for (const std::string_view cell : cells_) {
    for (const char mark : {',', '.'}) {
      bool& shown = mark == ',' ? shows_decimal_comma_ : shows_decimal_point_;
      shown = shown || (cell.find(mark) != std::string_view::npos && !looks_grouped(cell, mark) &&
                        parse_decimal(cell));
    }
  }
}

bool TextTable::may_group_thousands(std::string_view cell) const {
  if (looks_grouped(cell, '.')) return shows_decimal_comma_ && !shows_decimal_point_;
  return looks_grouped(cell, ',') && !shows_decimal_comma_ && (separator_ != ';' || shows_decimal_point_);
}

std::span<const std::string_view> TextTable::commented_header() const {
  // A sentence can have "from" and "to" in it too, but not as few words as there are columns.
  if (heading_.empty() || rows() == 0 || heading_.back().words.size() != rows_[0].count) return {};
  return heading_.back().words;
}

std::optional<bool> TextTable::stated_direction() const {
  for (const Comment& comment : heading_) {
    if (comment.words.empty()) continue;
    const std::string word = lower_case(comment.words[0]);
    const bool of_matrix =
        std::ranges::any_of(comment.words, [](auto other) { return lower_case(other) == "matrix"; });
    if (of_matrix) continue;
    if (word == "sym" || word == "undirected") return false;
    if (word == "asym" || word == "directed") return true;
  }
  return std::nullopt;
}

void TextTable::read_row(std::string_view& rest, int& line) {
  const auto separates = [&](char letter) {
    return letter == separator_ || letter == '\n' || (separator_ == ' ' && letter == '\t');
  };
  const auto skip_blanks = [&] {
    while (rest.starts_with(' ') || (separator_ != '\t' && rest.starts_with('\t'))) rest.remove_prefix(1);
  };
  Row row{cells_.size(), 0, line};
  bool blank = true;
  while (true) {
    skip_blanks();
    if (separator_ == ' ' && (rest.empty() || rest[0] == '\n' || rest[0] == '#')) break;
    const bool quoted = rest.starts_with('"');
    const std::string_view inside = quoted ? read_quoted(rest, line) : "";
    const std::string_view after_group = rest.substr(quoted ? 0 : group_length(rest));
    const auto length =
        rest.size() - after_group.size() +
        static_cast<std::size_t>(std::ranges::find_if(after_group, separates) - after_group.begin());
    const std::string_view plain = trim(rest.substr(0, length));
    if (quoted && !plain.empty()) {
      throw InputError({source_, line}, fmt::format("'{}' follows a closing quotation mark", plain),
                       "Put the whole cell in quotation marks, and double those inside it.");
    }
    cells_.push_back(quoted ? trim(inside) : plain);
    blank = blank && cells_.back().empty();
    rest.remove_prefix(length);
    if (rest.empty() || rest[0] == '\n') break;
    rest.remove_prefix(1);
  }
  rest.remove_prefix(std::min(rest.size(), rest.find('\n')));
  if (blank) return cells_.resize(row.first);
  row.count = cells_.size() - row.first;
  rows_.push_back(row);
}

std::string_view TextTable::read_quoted(std::string_view& rest, int& line) {
  std::size_t end = rest.find('"', 1);
  while (end != std::string_view::npos && rest.substr(end).starts_with("\"\"")) end = rest.find('"', end + 2);
  if (end == std::string_view::npos) {
    throw InputError({source_, line}, "a quotation mark is never closed", "Close it, or remove it.");
  }
  const std::string_view inside = rest.substr(1, end - 1);
  rest.remove_prefix(end + 1);
  line += static_cast<int>(std::ranges::count(inside, '\n'));
  if (inside.find('"') == std::string_view::npos) return inside;
  return unquoted_.emplace_back(replace_all(inside, "\"\"", "\""));
}

double TextTable::number(std::size_t row, std::size_t column) const {
  const std::string_view cell = this->cell(row, column);
  const std::optional<double> value = parse_entry(cell);
  if (value && may_group_thousands(cell)) {
    throw InputError(
        place(row),
        fmt::format("'{}' in column {} could have a decimal mark or a mark of thousands", cell, column + 1),
        "Save the numbers without marks of thousands. If this is a decimal, add a 0 to its end.");
  }
  if (value && std::isfinite(*value)) return *value;
  throw InputError(place(row),
                   cell.empty() ? fmt::format("column {} is empty", column + 1)
                                : fmt::format("'{}' in column {} is not a finite number", cell, column + 1),
                   "Write a number there, such as 1, -0.5 or 2e-3.");
}

}  // namespace syncscape
