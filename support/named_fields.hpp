// Declares that a struct is stored field by field, under the names of its members. See field_codec.hpp.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "support/statistics.hpp"

namespace syncscape {

/// Goes inside the struct, and lists all of its members; a forgotten one does not compile. The names are a
/// stored format: add members freely, but never rename one or change its type.
#define SYNCSCAPE_NAMED_FIELDS(...) \
  void list_fields(auto& io) { io.list(*this, #__VA_ARGS__, __VA_ARGS__); }

/// Numbers that go from a computation to the results under their own names. See app/results/quantities.cpp.
using NamedNumbers = std::map<std::string, double, std::less<>>;

/// NaN if there is none of that name.
inline double find_number(const NamedNumbers& numbers, std::string_view name) {
  const auto found = numbers.find(name);
  return found != numbers.end() ? found->second : not_a_number;
}

}  // namespace syncscape
