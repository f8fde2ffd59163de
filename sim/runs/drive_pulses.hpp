// Brief pulses in a periodic drive, which a long step would pass over unseen.
#pragma once

#include "models/model.hpp"

namespace syncscape {

/// The width at half height of the briefest pulse that F or the coupling has in t. Infinite without one.
double briefest_pulse(const Model& model, std::span<const double> parameters);

}  // namespace syncscape
