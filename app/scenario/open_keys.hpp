// The keys that are fitted to the unit where the scenario leaves them open. A value from the model's file is
// only a starting point.
#pragma once

#include "app/scenario/settings.hpp"
#include "app/scenario/sweep_point.hpp"

namespace syncscape {

/// The settings must not have the model's defaults yet.
OpenKeys find_open_keys(const Settings& settings);

/// After the point is read. A starting value that stayed would be stored with the result, and taken for a
/// given one when the study is repeated. A key that had no effect is no longer open.
void forget_starting_values(Settings& settings, OpenKeys& open);

}  // namespace syncscape
