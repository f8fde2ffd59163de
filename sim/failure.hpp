// Why a run ended early. That is a result, not an error.
#pragma once

#include <cstdint>

namespace syncscape {

enum class FailureKind : std::uint8_t {
  none,
  unbounded,   ///< the state grew without bound
  undefined,   ///< the equations gave no number
  not_finite,  ///< one of those two, with no step control to tell which
  stalled,     ///< steps became too small ever to finish
};

struct Failure {
  FailureKind kind = FailureKind::none;
  double time = 0;  ///< negative during the transient

  explicit operator bool() const { return kind != FailureKind::none; }
};

}  // namespace syncscape
