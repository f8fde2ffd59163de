#include "support/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "support/text.hpp"

namespace syncscape {
namespace {

/// Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    const std::vector<std::size_t> two_above = above;
    above = row;
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string to_string(const Place& place) {
  if (place.line == 0) return place.source;
  if (place.column == 0) return fmt::format("{}:{}", place.source, place.line);
  return fmt::format("{}:{}:{}", place.source, place.line, place.column);
}

InputError::InputError(const InputError& error, std::string_view further)
    : std::runtime_error(fmt::format("{} {}", error.what(), further)) {}

InputError::InputError(const Place& place, std::string_view cause, std::string_view remedy)
    : std::runtime_error(
          fmt::format("{}{}{}\n  {}", to_string(place), place.source.empty() ? "" : ": ", cause, remedy)) {}

std::string suggest(std::string_view word, std::span<const std::string> choices) {
  const std::string* nearest = nullptr;
  std::size_t least = (display_width(word) + 4) / 3;
  for (const std::string& choice : choices) {
    const std::size_t distance = edit_distance(lower_case(word), lower_case(choice));
    if (distance < least) {
      least = distance;
      nearest = &choice;
    }
  }
  if (nearest != nullptr) return fmt::format("Did you mean '{}'?", *nearest);
  return choices.empty() ? "Remove it." : fmt::format("Use one of: {}.", join(choices, ", "));
}

}  // namespace syncscape
