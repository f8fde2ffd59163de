// A file with one number for each node, such as the values of a parameter.
#pragma once

#include <memory>

#include "networks/files/network_file.hpp"

namespace syncscape {

/// What the user says about such a file, in place of what it implies.
struct ValueKeys {
  std::optional<ColumnChoice> column;
  std::optional<bool> header;
  std::optional<bool> by_name;
  std::optional<std::string> sheet;

  bool operator<(const ValueKeys& other) const {
    return std::tie(column, header, by_name, sheet) <
           std::tie(other.column, other.header, other.by_name, other.sheet);
  }
};

struct NodeValues {
  std::vector<double> values;
  /// Empty if nothing was in doubt. With a wrong number of values, it says which key would give the right
  /// one.
  std::string warning;
};

struct ValueReadings;

/// Is parsed once, and then serves any network.
class NodeValueFile {
 public:
  /// `column_place` is where the column was chosen.
  NodeValueFile(std::string_view bytes, const std::string& path, const ValueKeys& keys,
                const Place& column_place);

  /// With a network, the values come in the order of its nodes: by name where the file has their names. Their
  /// number is evidence, but is not checked.
  NodeValues values_for(const Network* network) const;

 private:
  std::shared_ptr<const ValueReadings> readings_;
};

}  // namespace syncscape
