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

constexpr std::size_t no_number = ~std::size_t{0};

/// Of a name of up to six digits without a leading zero.
std::size_t small_number(std::string_view name) {
  if (name.empty() || name.size() > 6 || (name[0] == '0' && name.size() > 1)) return no_number;
  std::size_t number = 0;
  for (const char digit : name) {
    if (digit < '0' || digit > '9') return no_number;
    number = 10 * number + (digit - '0');
  }
  return number;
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
  if (const std::size_t number = small_number(name); number != no_number) {
    if (number >= by_number_.size()) by_number_.resize(number + 1, vacant);
    if (by_number_[number] == vacant) {
      by_number_[number] = static_cast<Node>(names_.size());
      names_.push_back(name);
    }
    return by_number_[number];
  }
  if (2 * filled_slots_ > slots_.size()) {
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.node != vacant) slots_[locate(names_[old.node], old.key)] = old;
    }
  }
  const std::uint64_t key = name_key(name);
  Slot& slot = slots_[locate(name, key)];
  if (slot.node == vacant) {
    ++filled_slots_;
    slot = {key, static_cast<Node>(names_.size())};
    names_.push_back(name);
  }
  return slot.node;
}

std::optional<Node> NameIndex::find(std::string_view name) const {
  const std::size_t number = small_number(name);
  if (number != no_number && number >= by_number_.size()) return std::nullopt;
  const Node node = number != no_number ? by_number_[number] : slots_[locate(name, name_key(name))].node;
  return node == vacant ? std::nullopt : std::optional(node);
}

}  // namespace syncscape
