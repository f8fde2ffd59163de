// The ways to read a plain table as one value for each node. Doubts are weighed as in doubts.hpp.
#pragma once

#include "networks/files/node_values.hpp"
#include "networks/files/tables/text_table.hpp"

namespace syncscape {

/// Cells that could name the nodes, one for each value.
struct NameCells {
  /// By what stands above them, and in the order of their strength.
  enum class Heading : std::uint8_t { of_nodes, none, other };

  std::vector<std::string_view> cells;
  Heading heading = Heading::none;
  bool is_first = false;  ///< the first column, or the header
};

struct ValueReading {
  std::size_t first_row = 0;
  std::size_t column = 0;
  bool is_row = false;              ///< the values lie side by side, from that column on
  bool has_row_names = false;       ///< the header has no cell for the first column
  bool has_decimal_commas = false;  ///< the commas part no cells
  bool is_customary = false;        ///< release 0.1.0 read the file so
  double doubt = 0;
  std::vector<double> values;
  std::optional<InputError> fault;  ///< why there are no values
  std::vector<NameCells> names;
  std::string warning;
};

struct ValueReadings {
  std::string path;
  ValueKeys keys;
  std::unique_ptr<TextTable> table;  ///< null for an array
  std::vector<ValueReading> all;     ///< never empty
};

/// Those that the keys allow, with the evidence that needs no network.
ValueReadings possible_value_readings(std::unique_ptr<TextTable> table, const ValueKeys& keys,
                                      const Place& column_place);
/// For a table whose values begin in this row, and in which no column stands out.
InputError several_columns(const TextTable& table, std::size_t row);

/// What the names beside the values say about their order.
struct NameEvidence {
  std::vector<std::size_t> rows;  ///< of each node; empty unless the names are those of the nodes
  double against_names = 0;
  double against_order = 0;
  /// Such as "does not name the node 'V1'", of cells that look like the nodes' names but are not.
  std::string mismatch;
};

NameEvidence weigh_names(std::span<const NameCells> names, const Network& network, bool must_match);

}  // namespace syncscape
