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
/// The sheet that network.variable names, or else the only one with any cells. `sheet` receives its name.
std::unique_ptr<TextTable> read_sheet(const PackedFolder& folder, const FileOptions& options,
                                      std::string& sheet);

/// From text, which may be compressed, or from a workbook with one sheet.
std::unique_ptr<TextTable> read_table(std::string_view bytes, const std::string& path);

}  // namespace syncscape
