#include "networks/files/name_index.hpp"

#include <bit>
#include <functional>
#include <utility>

namespace syncscape {
namespace {

constexpr std::size_t longest_packed_name = 7;

/// A short name is its own key, so that finding it needs no look at the text. The key of a longer one is a
/// hash.
std::uint64_t name_key(std::string_view name) {
  if (name.size() > longest_packed_name) return std::hash<std::string_view>()(name) | std::uint64_t{1} << 63;
  std::uint64_t key = 1;
  for (const char letter : name) key = key << 8 | static_cast<unsigned char>(letter);
  return key;
}

}  // namespace

std::size_t NameIndex::locate(std::string_view name, std::uint64_t key) const {
  std::size_t at = (key ^ key >> 29) * 0x9E3779B97F4A7C15 >> (64 - std::countr_zero(slots_.size()));
  while (slots_[at].node != vacant &&
         (slots_[at].key != key || (name.size() > longest_packed_name && names_[slots_[at].node] != name))) {
    at = (at + 1) & (slots_.size() - 1);
  }
  return at;
}

Node NameIndex::add(std::string_view name) {
  if (2 * names_.size() > slots_.size()) {
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.node != vacant) slots_[locate(names_[old.node], old.key)] = old;
    }
  }
  const std::uint64_t key = name_key(name);
  Slot& slot = slots_[locate(name, key)];
  if (slot.node == vacant) {
    slot = {key, static_cast<Node>(names_.size())};
    names_.push_back(name);
  }
  return slot.node;
}

std::optional<Node> NameIndex::find(std::string_view name) const {
  const Node node = slots_[locate(name, name_key(name))].node;
  return node == vacant ? std::nullopt : std::optional(node);
}

}  // namespace syncscape
