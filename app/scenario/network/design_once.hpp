// Takes a designed network from where it was saved, rather than searching for it again.
#pragma once

#include <functional>

#include "app/scenario/settings.hpp"
#include "networks/loaded_network.hpp"

namespace syncscape {

/// Gives what `build` gives, and fills in the same defaults. `build` may depend on the settings, the seed and
/// the network that it starts from, if there is one. Its outcome is saved only if a design method took part.
LoadedNetwork design_once(Settings& settings, std::uint64_t seed, const LoadedNetwork* start,
                          const std::function<LoadedNetwork()>& build);

}  // namespace syncscape
