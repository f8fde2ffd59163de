// Reads a network from a file, whose format is found from its content.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "networks/loaded_network.hpp"
#include "support/errors.hpp"

namespace syncscape {

enum class TableFormat : std::uint8_t { edges, matrix, adjacency_list };
enum class MatrixRows : std::uint8_t { target, source };

/// By its name, or by its number from 1.
using ColumnChoice = std::variant<std::string, std::size_t>;

/// What the user says about a file, in place of what it implies.
struct FileOptions {
  std::optional<TableFormat> format;
  std::optional<bool> directed;
  std::optional<MatrixRows> rows;
  /// Whether there are weights, or their column: its name, or its number from 1.
  std::optional<std::variant<bool, std::string, std::size_t>> weight;
  /// The matrix of a MATLAB, NumPy or HDF5 file, the sheet of a workbook, or the member of an archive.
  std::optional<std::string> variable;
  std::optional<ColumnChoice> source;
  std::optional<ColumnChoice> target;
  std::optional<bool> header;

  bool ignores_weights() const { return weight && *weight == decltype(weight)::value_type(false); }
  std::optional<ColumnChoice> weight_column() const {
    if (!weight || std::holds_alternative<bool>(*weight)) return std::nullopt;
    if (const auto* name = std::get_if<std::string>(&*weight)) return *name;
    return std::get<std::size_t>(*weight);
  }
};

/// `path` only names the file.
LoadedNetwork parse_network(std::string_view bytes, const std::string& path, const FileOptions& options);

}  // namespace syncscape
