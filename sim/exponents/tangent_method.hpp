// The methods that can step the tangents of a flow.
#pragma once

#include <cstdint>

#include "sim/stepping/tableau.hpp"

namespace syncscape {

/// A map's tangents count as `plain`.
enum class TangentMethod : std::uint8_t { plain, stiff };

inline const Tableau& tableau_of(TangentMethod method) {
  return method == TangentMethod::plain ? dopri5_tableau() : stiff_tableau();
}

}  // namespace syncscape
