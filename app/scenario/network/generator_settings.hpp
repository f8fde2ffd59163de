// The keys of each generator, and their ranges.
#pragma once

#include "app/scenario/settings.hpp"
#include "networks/files/network_file.hpp"

namespace syncscape {

/// `seed` is the scenario's, which network.seed overrides.
LoadedNetwork generate_network(Settings& settings, std::uint64_t seed);

}  // namespace syncscape
