// What the fuzzers and the mutation tests try. Each takes any bytes. Refusing them is right; anything else
// that goes wrong leaves as an exception.
#pragma once

#include <functional>
#include <stdexcept>
#include <string_view>

#include "support/errors.hpp"

namespace syncscape {

inline bool is_accepted(const std::function<void()>& attempt) try {
  attempt();
  return true;
} catch (const InputError&) {
  return false;
}

inline void expect(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

/// Parses, differentiates and compiles them.
void try_equations(std::string_view bytes);
/// Reads it in whatever format it seems to have, and checks that it can be written and read back.
void try_network(std::string_view bytes);
void try_parameters(std::string_view bytes);
/// As far as the unit, since a network may rightly take long to make.
void try_scenario(std::string_view bytes);

}  // namespace syncscape
