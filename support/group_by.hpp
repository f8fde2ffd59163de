#pragma once

#include <map>
#include <numeric>
#include <span>
#include <vector>

namespace syncscape {

using Indices = std::vector<std::size_t>;

inline Indices all_indices(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// The indices that have equal keys, in order of first appearance.
template <class KeyOf>
std::vector<Indices> group_by(std::span<const std::size_t> indices, const KeyOf& key_of) {
  std::map<decltype(key_of(0)), std::size_t> known;
  std::vector<Indices> groups;
  for (const std::size_t index : indices) {
    const auto [entry, is_new] = known.try_emplace(key_of(index), groups.size());
    if (is_new) groups.emplace_back();
    groups[entry->second].push_back(index);
  }
  return groups;
}

}  // namespace syncscape
