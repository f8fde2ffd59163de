// What the reader of each format hands to read_network.
#pragma once

#include "networks/files/network_file.hpp"
#include "networks/files/text_table.hpp"

namespace syncscape {

struct FileLinks {
  std::size_t nodes = 0;
  std::vector<std::string> labels;
  std::vector<Link> links;
  bool directed = true;
  std::string reading;  ///< how the file was read, such as "an edge list without weights"
  std::vector<std::string> warnings;
};

/// Whether a row names the source and target columns of an edge list.
bool is_edge_header(std::span<const std::string_view> row);

/// Both skip the rows above `first`.
FileLinks read_edge_list(const TextTable& table, std::size_t first, const FileOptions& options);
FileLinks read_dense_matrix(const TextTable& table, std::size_t first, const FileOptions& options);

}  // namespace syncscape
