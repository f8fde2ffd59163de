#include "networks/files/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/text.hpp"

namespace syncscape {
namespace {

bool is_comment(std::string_view line) { return line.starts_with('#') || line.starts_with('%'); }

bool has_outside_quotes(std::string_view line, char separator) {
  bool quoted = false;
  for (const char letter : line) {
    quoted = quoted != (letter == '"');
    if (letter == separator && !quoted) return true;
  }
  return false;
}

/// The first separator that most lines have; a title above the table need not.
char find_separator(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty() && lines.size() < 50) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    if (!trim(line).empty() && !is_comment(trim(line))) lines.push_back(trim(line));
  }
  for (const char separator : {'\t', ';', ','}) {
    const auto has_it = [&](std::string_view line) { return has_outside_quotes(line, separator); };
    if (2 * static_cast<std::size_t>(std::ranges::count_if(lines, has_it)) > lines.size()) return separator;
  }
  return ' ';
}

}  // namespace

TextTable::TextTable(std::string text, std::string source)
    : text_(std::move(text)), source_(std::move(source)), separator_(find_separator(text_)) {
  std::string_view rest = text_;
  for (int line = 1; !rest.empty(); ++line) {
    const std::string_view whole = rest.substr(0, rest.find('\n'));
    if (is_comment(trim(whole)) || lower_case(whole.substr(0, 4)) == "sep=") {
      if (rows_.empty()) heading_.push_back(trim(whole));
      rest.remove_prefix(whole.size());
    } else {
      read_row(rest, line);
    }
    if (!rest.empty()) rest.remove_prefix(1);
  }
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
    const auto length = static_cast<std::size_t>(std::ranges::find_if(rest, separates) - rest.begin());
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

std::optional<double> TextTable::as_number(std::string_view cell) const {
  const bool decimal_comma = separator_ != ',' && cell.find(',') != std::string_view::npos;
  return decimal_comma ? parse_number(replace_all(cell, ",", ".")) : parse_number(cell);
}

double TextTable::number(std::size_t row, std::size_t column) const {
  const std::string_view cell = column < rows_[row].count ? (*this)[row][column] : "";
  const std::optional<double> value = as_number(cell);
  if (value && std::isfinite(*value)) return *value;
  throw InputError(place(row),
                   cell.empty() ? fmt::format("column {} is empty", column + 1)
                                : fmt::format("'{}' in column {} is not a finite number", cell, column + 1),
                   "Write a number there, such as 1, -0.5 or 2e-3.");
}

}  // namespace syncscape
