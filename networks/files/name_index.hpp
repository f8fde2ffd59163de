// Numbers the names of nodes in the order in which they first occur.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "networks/network.hpp"

namespace syncscape {

/// The names must outlive this. It is a flat table, since std::unordered_map would take most of the time of
/// reading a large file.
class NameIndex {
 public:
  /// The node of this name, which is made if there is none.
  Node add(std::string_view name);
  std::optional<Node> find(std::string_view name) const;
  const std::vector<std::string_view>& names() const { return names_; }

 private:
  static constexpr Node vacant = ~Node{0};
  struct Slot {
    std::uint64_t key;
    Node node = vacant;
  };

  /// The slot that holds the name, or the vacant one where it belongs.
  std::size_t locate(std::string_view name, std::uint64_t key) const;

  std::vector<std::string_view> names_;
  std::vector<Slot> slots_{64};
  std::size_t filled_slots_ = 0;
  std::vector<Node> by_number_;  ///< for names that are small numbers, which take far less cache this way
};

}  // namespace syncscape
