#include "networks/files/tables/table_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

bool is_nested_list(std::string_view text) {
  text = trim(text);
  return (text.starts_with('{') || text.starts_with('[')) &&
         text.find_first_not_of("{}[]() \t\n,0123456789.+-eE*^/`") == std::string_view::npos;
}

/// Mathematica writes 1.5*^-3, 1/3, and 0.5`16 for a precision.
std::string plain_number(std::string word) {
  word = replace_all(word, "*^", "e");
  if (const std::size_t mark = word.find('`'); mark != std::string::npos)
    word.erase(mark, word.find('e') - mark);
  const std::vector<std::string_view> parts = split(word, '/');
  const std::optional<double> above = parse_number(parts.front());
  const std::optional<double> below = parse_number(parts.back());
  return parts.size() == 2 && above && below ? fmt::format("{}", *above / *below) : word;
}

/// A line for each innermost list.
std::string rows_of_list(std::string_view text, const std::string& path) {
  std::string rows;
  std::string word;
  int depth = 0;
  for (const char letter : text) {
    const bool opens = letter == '{' || letter == '[' || letter == '(';
    const bool closes = letter == '}' || letter == ']' || letter == ')';
    if (!opens && !closes && letter != ',' && letter > ' ') {
      word += letter;
      continue;
    }
    if (!word.empty()) rows += plain_number(std::exchange(word, {})) + ' ';
    if (closes && rows.ends_with(' ')) rows += '\n';
    depth += opens ? 1 : closes ? -1 : 0;
  }
  if (depth == 0 && word.empty()) return rows;
  throw InputError({path}, "the brackets of this list do not match",
                   "If the file was cut short, get the whole of it.");
}

}  // namespace

std::unique_ptr<TextTable> table_of_text(std::string text, const std::string& path) {
  return std::make_unique<TextTable>(is_nested_list(text) ? rows_of_list(text, path) : std::move(text), path);
}

std::unique_ptr<TextTable> read_table(std::string_view bytes, const std::string& path) {
  if (is_compressed(bytes)) return table_of_text(decode_text(decompress(bytes, path), {path}), path);
  if (is_packed_folder(bytes)) {
    const PackedFolder folder(bytes, path);
    std::string sheet;
    if (is_workbook(folder)) return read_sheet(folder, {}, sheet);
  }
  return table_of_text(decode_text(bytes, {path}), path);
}

}  // namespace syncscape
