// The transforms that network.transform can name, and their keys.
#pragma once

#include "app/scenario/value.hpp"
#include "networks/files/network_file.hpp"

namespace syncscape {

/// One transform or a list of them, in order. The original is kept as `before`.
void apply_transforms(const Value& transforms, LoadedNetwork& loaded);

}  // namespace syncscape
