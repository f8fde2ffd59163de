// The three ways of Fig. 1 of Nishikawa and Motter to make all λ_i equal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "networks/network.hpp"

namespace syncscape {

enum class Means : std::uint8_t {
  removal,   ///< links are removed
  negative,  ///< links of weight −1 are added where there is none
  weights,   ///< all inputs of a node are scaled by one positive factor
};

/// What the spectrum says about a network that should be optimal.
enum class Confirmation : std::uint8_t {
  refuted,
  unknown,      ///< rounding may have scattered the eigenvalues
  to_rounding,  ///< they are equal to twelve digits
  exact,
};

struct Optimized {
  std::optional<Network> network;
  std::string obstacle;   ///< why there is no network, as a clause
  bool is_final = false;  ///< proven: no fewer changes would do, or with no network, none at all
  Confirmation confirmation = Confirmation::refuted;
};

Optimized make_optimal(const Network& network, Means means, std::uint64_t seed);

}  // namespace syncscape
