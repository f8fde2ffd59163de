// The transforms that network.transform can name, and their keys.
#pragma once

#include <functional>

#include "app/scenario/value.hpp"
#include "networks/files/network_file.hpp"

namespace syncscape {

/// Called only by transforms that draw numbers, so that the other networks do not depend on the seed.
using SeedReader = std::function<std::uint64_t()>;

/// One transform or a list of them, in order. The original is kept as `before`.
void apply_transforms(const Value& transforms, const SeedReader& seed, LoadedNetwork& loaded);

}  // namespace syncscape
