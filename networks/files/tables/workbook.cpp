// Excel's .xlsx, which is a zip of XML files (ECMA-376). A sheet becomes text with a line for each of its
// rows.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>
#include <utility>

#include "networks/files/tables/table_text.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

/// Without its namespace.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

/// Formatting parts a text into runs.
std::string rich_text(pugi::xml_node item) {
  std::string text = child_named(item, "t").text().get();
  for (const pugi::xml_node run : children_named(item, "r")) text += child_named(run, "t").text().get();
  return text;
}

/// From 0, of a reference such as "AB7".
std::optional<std::size_t> column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter < 'A' || letter > 'Z') break;
    column = 26 * column + (letter - 'A' + 1);
  }
  return column > 0 ? std::optional(column - 1) : std::nullopt;
}

/// By line and column. Text is in quotation marks.
using SheetCells = std::map<std::pair<std::size_t, std::size_t>, std::string>;

/// Moves a title or a footnote that begins left of the table to the table's first column.
void align_remarks(SheetCells& cells) {
  struct Line {
    std::size_t number;
    std::size_t left;
    std::size_t cells = 0;
    bool has_numbers = false;
  };
  std::vector<Line> lines;
  for (const auto& [place, content] : cells) {
    if (lines.empty() || lines.back().number != place.first) lines.push_back({place.first, place.second});
    ++lines.back().cells;
    lines.back().has_numbers = lines.back().has_numbers || !content.starts_with('"');
  }
  std::size_t left = SIZE_MAX;
  std::size_t table_lines = 0;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const bool is_outer = k < 3 || k + 3 >= lines.size();
    if (is_outer && lines[k].cells <= 2 && !lines[k].has_numbers) continue;
    left = std::min(left, lines[k].left);
    ++table_lines;
  }
  for (const Line& line : lines) {
    if (table_lines < 2 || line.left >= left) continue;
    std::vector<std::string> words;
    words.reserve(line.cells);
    for (std::size_t k = 0; k < line.cells; ++k)
      words.push_back(std::move(cells.extract(cells.lower_bound({line.number, 0})).mapped()));
    for (std::size_t k = 0; k < words.size(); ++k) cells[{line.number, left + k}] = std::move(words[k]);
  }
}

class Workbook {
 public:
  explicit Workbook(const PackedFolder& folder) : folder_(folder) {
    const pugi::xml_document links = load("xl/_rels/workbook.xml.rels");
    std::map<std::string, std::string> parts;
    for (const pugi::xml_node link : links.document_element().children()) {
      const std::string target = link.attribute("Target").value();
      const std::string part = parts[link.attribute("Id").value()] =
          target.starts_with('/') ? target.substr(1) : "xl/" + target;
      if (!std::string_view(link.attribute("Type").value()).ends_with("/sharedStrings") || !strings_.empty())
        continue;
      const pugi::xml_document strings = load(part);
      for (const pugi::xml_node item : children_named(strings.document_element(), "si"))
        strings_.push_back(rich_text(item));
    }
    const pugi::xml_document book = load("xl/workbook.xml");
    for (const pugi::xml_node sheet :
         children_named(child_named(book.document_element(), "sheets"), "sheet")) {
      const pugi::xml_attribute id =
          sheet.find_attribute([](pugi::xml_attribute each) { return local_name(each.name()) == "id"; });
      sheets_.emplace_back(sheet.attribute("name").value(), parts[id.value()]);
    }
  }

  /// Each with the name of its part.
  const std::vector<std::pair<std::string, std::string>>& sheets() const { return sheets_; }

  /// With tabs between the cells, from the first column that has any. Empty if none has.
  std::string text_of(const std::string& part) const {
    constexpr std::size_t most_rows = 1U << 20U;
    const pugi::xml_document sheet = load(part);
    SheetCells cells;
    std::size_t size = 0;
    std::size_t line = 0;
    for (const pugi::xml_node row :
         children_named(child_named(sheet.document_element(), "sheetData"), "row")) {
      line = std::clamp<std::size_t>(row.attribute("r").as_ullong(line + 1), 1, most_rows);
      for (std::size_t next = 0; const pugi::xml_node cell : children_named(row, "c")) {
        const std::size_t column = column_of(cell.attribute("r").value()).value_or(next);
        next = column + 1;
        std::string content = content_of(cell, static_cast<int>(line));
        if (content.empty()) continue;
        limit_file_size(static_cast<double>(size += content.size()), folder_.path());
        cells[{line, column}] = std::move(content);
      }
    }
    align_remarks(cells);
    std::size_t left = SIZE_MAX;
    std::size_t right = 0;
    for (const auto& [place, content] : cells) {
      left = std::min(left, place.second);
      right = std::max(right, place.second);
    }
    std::string text;
    line = 1;
    for (auto cell = cells.begin(); cell != cells.end();) {
      text.append(cell->first.first - std::exchange(line, cell->first.first), '\n');
      for (std::size_t column = left; column <= right; ++column) {
        if (cell != cells.end() && cell->first == std::pair(line, column)) text += (cell++)->second;
        if (column < right) text += '\t';
      }
      // A cell takes sixteen bytes once the table is split.
      limit_file_size(8 * static_cast<double>(text.size()), folder_.path());
    }
    return text;
  }

 private:
  pugi::xml_document load(const std::string& part) const {
    const std::string bytes = folder_.read(part);
    pugi::xml_document document;
    if (document.load_buffer(bytes.data(), bytes.size(), pugi::parse_default | pugi::parse_ws_pcdata_single))
      return document;
    throw InputError({folder_.path_of(part)}, "this part of the workbook is damaged",
                     "Save the workbook again.");
  }

  /// Text is in quotation marks.
  std::string content_of(pugi::xml_node cell, int line) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    std::string value = child_named(cell, "v").text().get();
    if (value.empty() && type != "str" && !child_named(cell, "f").empty()) {
      throw InputError({folder_.path(), line},
                       fmt::format("the formula in cell {} has no value yet", cell.attribute("r").value()),
                       "Open the workbook in a spreadsheet program, and save it again.");
    }
    if (type == "inlineStr") value = rich_text(child_named(cell, "is"));
    if (type == "s") {
      const std::size_t number = child_named(cell, "v").text().as_ullong(SIZE_MAX);
      if (number >= strings_.size())
        throw InputError({folder_.path(), line}, "the text of a cell is missing", "Save the workbook again.");
      value = strings_[number];
    }
    if (trim(value).empty()) return "";
    return (type == "n" || type == "b") && parse_number(value)
               ? value
               : fmt::format(R"("{}")", replace_all(value, "\"", "\"\""));
  }

  const PackedFolder& folder_;
  std::vector<std::string> strings_;
  std::vector<std::pair<std::string, std::string>> sheets_;
};

}  // namespace

bool is_workbook(const PackedFolder& folder) {
  return std::ranges::count(folder.names(), "xl/workbook.xml") > 0;
}

Sheets read_sheets(const PackedFolder& folder, const std::optional<std::string>& wanted) {
  const Workbook book(folder);
  std::vector<std::string> names;
  std::string text;
  for (const auto& [name, part] : book.sheets()) {
    const bool is_wanted = wanted.value_or(name) == name;
    std::string own = is_wanted ? book.text_of(part) : "";
    if (!is_wanted || !own.empty()) names.push_back(name);
    if (!own.empty()) text = std::move(own);
  }
  return {std::move(names),
          std::make_unique<TextTable>(decode_text(text, {folder.path()}), folder.path(), '\t')};
}

}  // namespace syncscape
