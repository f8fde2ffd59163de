// Every key of a scenario, declared once: its kind, its range and its default.
#pragma once

#include <array>
#include <span>

#include "app/scenario/value.hpp"

namespace syncscape {

enum class KeyKind : std::uint8_t {
  flag,
  count,
  number,
  positive,
  text,
  choice,
  by_name,   ///< a table whose entries are overridden one by one
  compound,  ///< checked where it is used
};

struct Key {
  std::string_view path;
  KeyKind kind;
  std::string_view fallback;  ///< as TOML; empty if there is none, or if it depends on other keys
  double least = -1e300;
  double most = 1e300;
  std::string_view choices;  ///< separated by spaces
};

constexpr Key one_of(std::string_view path, std::string_view fallback, std::string_view choices) {
  return {.path = path, .kind = KeyKind::choice, .fallback = fallback, .choices = choices};
}

/// A scenario sets exactly one of these.
inline constexpr std::array<std::string_view, 3> network_sources{"network.generator", "network.file",
                                                                 "network.matrix"};

inline constexpr double most_nodes = 1e7;
inline constexpr double most_links = 2e8;

/// All of them.
std::span<const Key> scenario_keys();
std::span<const Key> network_keys();

/// The key that `path` names or lies within. Throws, with a suggestion, if there is none.
const Key& find_key(std::string_view path, const Place& place);

bool is_section(std::string_view name);
/// As unit.parameters.c does in unit.
bool lies_in(std::string_view path, std::string_view parent);
std::vector<std::string> choices_of(const Key& key);

/// Throws unless the value suits the key.
void check_value(const Key& key, const Value& value);

}  // namespace syncscape
