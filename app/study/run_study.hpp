// The one way in which a study is run. It installs no signal handler and keeps no state of its own, so
// several studies can run at once.
#pragma once

#include "app/study/store.hpp"
#include "support/work_scope.hpp"

namespace syncscape {

/// Checks every point, and throws an InputError for bad input. If the store holds an interrupted study of
/// this scenario, the plan keeps that study's designs and defaults.
Plan plan_study(const Scenario& scenario, const StudyRequest& request, Store& store, const Context& context);

/// Does the jobs that the store lacks, and has it make the result. Both functions throw Stopped if the
/// context's token stops them.
void run_study(const Plan& plan, Store& store, const Context& context);

}  // namespace syncscape
