// Why a run ended early. That is a result, not an error.
#pragma once

#include <cstdint>

#include "support/named_fields.hpp"

namespace syncscape {

/// Saved work holds these numbers, so new ones go at the end.
enum class FailureKind : std::uint8_t {
  none,
  unbounded,   ///< the state grew without bound
  undefined,   ///< the equations gave no number
  not_finite,  ///< one of those two, with no step control to tell which
  stalled,     ///< steps became too small ever to finish
  stiff,       ///< stability rather than accuracy held the steps that small
  chattering,  ///< the state slides along a jump of the rates, and every step crosses it
  inaccurate,  ///< the state ran away, but not under a tighter integration
};

struct Failure {
  FailureKind kind = FailureKind::none;
  double time = 0;  ///< negative during the transient

  explicit operator bool() const { return kind != FailureKind::none; }
  void archive(auto& io) { io(kind, time); }

  SYNCSCAPE_NAMED_FIELDS(kind, time)
};

}  // namespace syncscape
