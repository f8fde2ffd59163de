#include "app/cases/case_runner.hpp"

#include <fmt/format.h>

#include "app/results/json_output.hpp"
#include "app/store/memory_store.hpp"
#include "app/study/run_study.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

void gather_points(const CaseStudy& study, const CaseCommand& command,
                   const std::vector<std::string>& overrides, const Context& context, List& points) {
  Scenario scenario = parse_scenario(study.scenario, "scenario.toml");
  for (const auto* assignments : {&command.overrides, &overrides}) {
    for (const std::string& assignment : *assignments) apply_override(scenario, assignment);
  }
  std::unique_ptr<CommandReport> report;
  // A case sees what a user would: the JSON, in which all that is not finite is null.
  StreamingStore store([&](const FinishedPoint& finished) {
    points.push_back(std::move(json_points(json_piece(report->record(finished), 0, 1)).at(0)));
  });
  const Plan plan = plan_study(scenario, command.request, store, context);
  if (context.warn) std::ranges::for_each(plan.warnings, context.warn);
  report = make_report(plan);
  run_study(plan, store, context);
}

}  // namespace

CaseResult run_case(const Case& subject, const CommandReader& read_command, const Context& context) {
  CaseResult result{&subject};
  NamedValues names;
  for (const CaseStudy& study : subject.studies) {
    Context of_call = context;
    of_call.progress =
        part_of(context.progress, 1 / static_cast<double>(subject.studies.size() * study.calls.size()));
    List points;
    std::string failure;
    try {
      const CaseCommand command = read_command(study.command);
      for (const std::vector<std::string>& overrides : study.calls)
        gather_points(study, command, overrides, of_call, points);
    } catch (const std::runtime_error& error) {
      failure =
          fmt::format("'{}' ended with error: {}", study.command[0], replace_all(error.what(), "\n  ", ". "));
    }
    for (CheckResult& check : judge_study(study, std::move(points), names)) {
      if (!failure.empty()) check = {check.check, {ComparedValue{}}, failure};
      result.checks.push_back(std::move(check));
    }
  }
  return result;
}

}  // namespace syncscape
