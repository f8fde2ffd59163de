// The -o of `network`.
#pragma once

#include "app/cli/commands.hpp"
#include "app/scenario/plan.hpp"

namespace syncscape {

void save_network(const Plan& plan, const Options& options, const Console& console);

}  // namespace syncscape
