// Does jobs on this process's threads.
#pragma once

#include "app/scenario/plan.hpp"
#include "app/study/context.hpp"
#include "app/study/dispatcher.hpp"
#include "app/study/fitted_points.hpp"

namespace syncscape {

/// Until the dispatcher has no more, or `halt` stops them. If one throws, it stops the others. The token of
/// the WorkConditions must be that of `halt`.
void do_jobs(const Plan& plan, const FittedPoints& points, Dispatcher& dispatcher, const Context& context,
             std::stop_source halt);

}  // namespace syncscape
