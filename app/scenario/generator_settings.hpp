// The keys of each generator, and their ranges.
#pragma once

#include "app/scenario/settings.hpp"
#include "networks/network.hpp"

namespace syncscape {

/// `seed` is the scenario's, which network.seed overrides.
Network generate_network(Settings& settings, std::uint64_t seed);

}  // namespace syncscape
