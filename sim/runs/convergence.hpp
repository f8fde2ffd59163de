// Whether an error that has not reached the level of synchrony is still on its way there.
#pragma once

#include <span>

namespace syncscape {

/// From the mean square of the error in equal blocks of a run's second half. The error must fall, without a
/// break or by a large factor, and must not be levelling off, as it does on the way to a twisted state.
bool is_converging(std::span<const double> block_squares);

}  // namespace syncscape
