// The files that a scenario names. Each is read once, so that editing it cannot change a study under way.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "app/scenario/saved_designs.hpp"
#include "app/scenario/value.hpp"
#include "networks/files/node_values.hpp"

namespace syncscape {

/// All are known by the name that the scenario gives them.
struct InputFiles {
  struct File {
    std::string path;  ///< for messages
    std::string bytes;
    bool is_stored = false;  ///< it came with a result
    /// As a parameter's values, so that the points of a sweep need not parse it again.
    mutable std::map<ValueKeys, NodeValueFile> node_values;
  };

  /// `role` says what the file is for, such as "network".
  const File& read(const Value& name, std::string_view role);
  /// Forgets the stored copy of each file that this value names and the disk has.
  void prefer_disk(const Value& value);

  std::map<std::string, File> files;
  std::set<std::string> warnings;  ///< on how those of parameters were read
  /// The text of each model, from the catalogue or from a file.
  std::map<std::string, File> models;

  /// Where a study is repeated: looks among the designs of its result. Else empty.
  std::function<std::optional<std::string>(std::uint64_t key)> stored_design;
  /// Those of the study under way; null if its store keeps none.
  std::shared_ptr<SavedDesigns> designs;
};

}  // namespace syncscape
