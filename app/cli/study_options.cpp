#include "app/cli/study_options.hpp"

#include <ostream>

namespace syncscape {

Plan prepare(const StudyOptions& options, Needs needs, const Console& console) {
  Scenario scenario =
      load_subject(options.subject, needs == Needs::network ? OtherFiles::networks : OtherFiles::scenarios);
  for (const std::string& assignment : options.overrides) apply_override(scenario, assignment);
  Plan plan = make_plan(scenario, needs);
  for (const std::string& warning : plan.warnings) console.errors << "warning: " << warning << '\n';
  return plan;
}

}  // namespace syncscape
