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

std::unique_ptr<TextTable> sheet_of_values(const PackedFolder& folder,
                                           const std::optional<std::string>& sheet) {
  Sheets sheets = read_sheets(folder, sheet);
  const std::vector<std::string>& names = sheets.names;
  if (sheet && std::ranges::count(names, *sheet) == 0) {
    throw InputError({folder.path()}, fmt::format("the file has no sheet with cells '{}'", *sheet),
                     suggest(*sheet, names));
  }
  if (sheet || names.size() <= 1) return std::move(sheets.table);
  throw InputError({folder.path()},
                   "the file holds more than one sheet with cells: " +
                       first_few(names.size(), 20, [&](std::size_t k) { return names[k]; }),
                   R"(Name the one that holds the values, as in { file = "values.xlsx", sheet = "NAME" }.)");
}

}  // namespace

std::unique_ptr<TextTable> table_of_text(std::string text, const std::string& path) {
  return std::make_unique<TextTable>(is_nested_list(text) ? rows_of_list(text, path) : std::move(text), path);
}

std::unique_ptr<TextTable> read_table(std::string_view bytes, const std::string& path,
                                      const std::optional<std::string>& sheet) {
  if (is_packed_folder(bytes)) {
    const PackedFolder folder(bytes, path);
    if (is_workbook(folder)) return sheet_of_values(folder, sheet);
  }
  if (sheet) throw InputError({path}, "sheet is set, but this file is no workbook", "Remove sheet.");
  return table_of_text(
      decode_text(is_compressed(bytes) ? decompress(bytes, path) : std::string(bytes), {path}), path);
}

}  // namespace syncscape
