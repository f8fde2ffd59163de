// Does jobs on this process's threads.
#pragma once

#include "app/scenario/plan.hpp"
#include "app/study/desk.hpp"
#include "app/study/watchdog.hpp"

namespace syncscape {

/// Until the desk has no more, or the watchdog stops them. If one throws, the others are stopped.
void do_jobs(const Plan& plan, Desk& desk, int threads, Watchdog& watchdog);

}  // namespace syncscape
