#include "app/study/run_study.hpp"

#include <fmt/format.h>

#include <future>

#include "app/scenario/fingerprint.hpp"
#include "app/study/engine_version.hpp"
#include "app/study/scheduler.hpp"
#include "app/study/worker.hpp"
#include "support/text.hpp"

namespace syncscape {

namespace {

bool has_open_keys(const SweepPoint& point) {
  const OpenKeys& open = point.open;
  return open.transient || open.averaging_time || open.msf_limit || open.step || open.spread ||
         open.sync_level;
}

}  // namespace

Plan plan_study(const Scenario& scenario, const StudyRequest& request, Store& store, const Context& context) {
  const WorkConditions conditions{context.stop, context.instruction_set, context.warn};
  const WorkScope scope(conditions);
  scenario.settings.files().designs = store.designs();
  Plan plan = make_plan(scenario, request);
  InterruptedStudy earlier = store.find_interrupted(plan);
  if (earlier.fingerprint.empty()) return plan;

  plan = with_earlier_defaults(std::move(plan), scenario, earlier.fingerprint);
  std::erase(earlier.engines, engine_version());
  if (!earlier.engines.empty()) {
    plan.warnings.push_back(
        fmt::format("This study was begun by another version of syncscape ({}). The jobs that it finished "
                    "are kept, and those that "
                    "it left under way are done again.{}",
                    join(earlier.engines, ", "),
                    has_open_keys(plan.points[0]) || has_open_keys(plan.points[plan.points.size() - 1])
                        ? " Defaults that differed between its points, or were fitted, are not known: the "
                          "other jobs take this version's, which 'fitted' reports."
                        : ""));
  }
  return plan;
}

void run_study(const Plan& plan, Store& store, const Context& context) {
  const StoreOpening opening = store.open(plan, context);
  if (opening.is_complete) return;

  // A job that fails stops the others as the caller would.
  std::stop_source halt;
  const std::stop_callback pass_on(context.stop, [&] { halt.request_stop(); });
  const FittedPoints points(plan.points);
  Scheduler scheduler(plan, points, store, context);
  const WorkConditions conditions{halt.get_token(), opening.instruction_set,
                                  [&](const std::string& sentence) { scheduler.warn(sentence); }};
  const WorkScope scope(conditions);

  std::future<void> serving;
  if (context.coworkers != nullptr) {
    serving = std::async(std::launch::async, [&] {
      const WorkScope same(conditions);
      context.coworkers->serve(plan, scheduler, halt);
    });
  }
  do_jobs(plan, points, scheduler, context, halt);
  if (serving.valid()) serving.get();
  throw_if_stopped();
  store.conclude(plan, points);
}

}  // namespace syncscape
