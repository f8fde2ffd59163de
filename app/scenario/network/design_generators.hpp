// The generators of networks of least spread: their keys, ranges and notes.
#pragma once

#include "app/scenario/settings.hpp"
#include "networks/files/network_file.hpp"

namespace syncscape {

/// Nothing if network.generator names another kind.
std::optional<LoadedNetwork> generate_designed(Settings& settings, std::uint64_t seed);

}  // namespace syncscape
