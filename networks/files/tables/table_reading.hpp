// One way to read a plain table as a network, and the readers that follow it.
#pragma once

#include "networks/files/file_links.hpp"
#include "networks/files/tables/text_table.hpp"

namespace syncscape {

struct TableReading {
  TableFormat format = TableFormat::edges;
  std::size_t top = 0;  ///< the first row below any title
  bool has_header = false;
  /// A matrix has a label before each row. In an edge list, the header has no cell for the first column.
  bool has_row_names = false;
  // Columns. In an adjacency list, all from `target` on are targets.
  std::size_t source = 0;
  std::size_t target = 1;

  std::size_t first_row() const { return top + (has_header ? 1 : 0); }
  bool operator==(const TableReading&) const = default;
};

FileLinks read_edge_list(const TextTable& table, const TableReading& reading, const FileOptions& options);
FileLinks read_dense_matrix(const TextTable& table, const TableReading& reading, const FileOptions& options);
FileLinks read_adjacency_list(const TextTable& table, const TableReading& reading,
                              const FileOptions& options);

/// NetworkX's form with a line for each node and then one for each of its links. Nothing for any other table.
std::optional<FileLinks> read_multiline_adjacency(const TextTable& table, const FileOptions& options);
/// An adjacency list with one separator after each node and another between its targets, as in "a: b, c".
struct NestedLists {
  FileLinks file;
  bool is_clear;  ///< or else the lists could be single names
};
std::optional<NestedLists> read_nested_lists(const TextTable& table, const FileOptions& options);
/// Whether the comments above it are those that NetworkX puts above its adjacency lists.
bool has_adjacency_heading(const TextTable& table);

/// The first row below a title, if there is one.
std::size_t find_top(const TextTable& table);

/// What the shape of a table suggests at first sight. It is how release 0.1.0 read every table, and so stands
/// wherever no other reading clearly wins. Nothing for a small table that could be of either kind.
std::optional<TableReading> customary_reading(const TextTable& table, const FileOptions& options);

/// The readings that the keys allow, and that fit the table's shape.
std::vector<TableReading> possible_readings(const TextTable& table, const FileOptions& options);
/// Whether it has the format, the header and the columns that the keys ask for.
bool obeys_keys(const TextTable& table, const TableReading& reading, const FileOptions& options);

}  // namespace syncscape
