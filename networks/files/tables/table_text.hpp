// A table, from text or from a workbook.
#pragma once

#include <memory>

#include "networks/files/network_file.hpp"
#include "networks/files/packed_files.hpp"
#include "networks/files/tables/text_table.hpp"

namespace syncscape {

/// Also from nested lists of numbers, as Mathematica and Python print them.
std::unique_ptr<TextTable> table_of_text(std::string text, const std::string& path);

/// Excel's .xlsx.
bool is_workbook(const PackedFolder& folder);
struct Sheets {
  std::vector<std::string> names;  ///< but for those that were found empty
  std::unique_ptr<TextTable> table;
};
/// With the table of the sheet that is wanted, or else of the last one with any cells.
Sheets read_sheets(const PackedFolder& folder, const std::optional<std::string>& wanted);

/// Of values, from text that may be compressed or from a workbook. That needs `sheet` if it has several.
std::unique_ptr<TextTable> read_table(std::string_view bytes, const std::string& path,
                                      const std::optional<std::string>& sheet = {});

}  // namespace syncscape
