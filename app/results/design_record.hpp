// The fields that only the JSON of `syncscape network` has, since they are lists of any length.
#pragma once

#include "app/scenario/value.hpp"
#include "networks/files/network_file.hpp"

namespace syncscape {

/// Adds `design` to a network's record, and `degrees` to that and to its `before`.
void add_design_fields(const LoadedNetwork& loaded, Table& record);

}  // namespace syncscape
