// From the options of a command to the study that they ask for.
#pragma once

#include "app/cli/commands.hpp"
#include "app/scenario/scenario.hpp"

namespace syncscape {

/// Loads the subject and applies --set.
Scenario read_scenario(Command command, const Options& options);

/// A result that is repeated keeps its own, unless the options give another.
StudyRequest read_request(Command command, const Options& options);

}  // namespace syncscape
