// Does jobs on this process's threads.
#pragma once

#include "app/cli/signals.hpp"
#include "app/scenario/plan.hpp"
#include "app/study/dispatcher.hpp"

namespace syncscape {

/// Until the desk has no more, or the watchdog stops them. If one throws, the others are stopped.
void do_jobs(const Plan& plan, Dispatcher& dispatcher, int threads, Watchdog& watchdog);

}  // namespace syncscape
