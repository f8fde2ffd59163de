// A file with one number for each node, such as the values of a parameter.
#pragma once

#include "networks/files/network_file.hpp"

namespace syncscape {

struct NodeValues {
  std::vector<double> values;
  std::string warning;  ///< empty if nothing was in doubt
};

/// With a network, the values come in the order of its nodes: by name where the file has their names. Their
/// number is not checked. `column_place` is where the column was chosen.
NodeValues parse_node_values(std::string_view bytes, const std::string& path,
                             const std::optional<ColumnChoice>& column, const Place& column_place,
                             const Network* network);

}  // namespace syncscape
