// For files in which a node is known only by the links that name it.
#pragma once

#include "networks/files/file_links.hpp"
#include "networks/files/name_index.hpp"

namespace syncscape {

/// Gives the file its nodes. If all names are whole numbers, the nodes are put in their order, with 1 and 1.0
/// as the same one. Otherwise names that look alike get a warning.
void take_named_nodes(const NameIndex& names, FileLinks& file);

/// Of a file that does not say whether its links are directed.
void assume_direction(const FileOptions& options, FileLinks& file);

/// Takes the weights from the dictionaries that NetworkX writes, as in: 1 2 {'weight': 0.5}
class DictionaryWeights {
 public:
  explicit DictionaryWeights(const FileOptions& options);

  /// 1 if the dictionary has no weight.
  double operator()(std::string_view dictionary, const Place& place);
  /// Such as "with weights in 'weight'". Throws if no link had the key that was asked for.
  std::string describe(const Place& place) const;
  /// If no link had a weight, but some other key may have been meant.
  void warn_of_other_numbers(FileLinks& file) const;

 private:
  const FileOptions& options_;
  std::optional<std::string> asked_;
  bool has_found_ = false;
  std::string other_number_;  ///< the first other key with a number
};

}  // namespace syncscape
