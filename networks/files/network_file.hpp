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

enum class TableFormat : std::uint8_t { edges, matrix };
enum class MatrixRows : std::uint8_t { target, source };

/// What the user says about a file, in place of what it implies.
struct FileOptions {
  std::optional<TableFormat> format;
  std::optional<bool> directed;
  std::optional<MatrixRows> rows;
  /// Whether there are weights, or their column: its name, or its number from 1.
  std::optional<std::variant<bool, std::string, std::size_t>> weight;
  /// In a MATLAB file.
  std::optional<std::string> variable;

  bool ignores_weights() const { return weight && *weight == decltype(weight)::value_type(false); }
};

/// `path` only names the file.
LoadedNetwork parse_network(std::string_view bytes, const std::string& path, const FileOptions& options);

}  // namespace syncscape
