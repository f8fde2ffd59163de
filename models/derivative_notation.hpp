// The ways in which people write a derivative in time.
#pragma once

#include <optional>
#include <span>

#include "models/tokens.hpp"

namespace syncscape {

/// x'', dx/dt, d^2x/dt^2 or d2x/dt2.
struct Derivative {
  std::string_view variable;
  std::size_t order;
  std::size_t length;  ///< in tokens
};

/// The one that these tokens begin with.
std::optional<Derivative> derivative_at(std::span<const Token> tokens);

}  // namespace syncscape
