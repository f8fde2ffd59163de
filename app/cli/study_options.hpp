// The steps that all commands on a scenario begin with.
#pragma once

#include "app/cli/commands.hpp"
#include "app/scenario/plan.hpp"

namespace syncscape {

/// Loads the subject, applies --set and checks every point.
Plan read_plan(const StudyOptions& options, Needs needs);

/// The same, and prints the warnings.
Plan prepare(const StudyOptions& options, Needs needs, const Console& console);

}  // namespace syncscape
