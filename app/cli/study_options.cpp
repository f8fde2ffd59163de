#include "app/cli/study_options.hpp"

#include <ostream>

#include "app/results/stored_study.hpp"

namespace syncscape {

Plan read_plan(const StudyOptions& options, Needs needs) {
  // A MATLAB network can be an HDF5 file too.
  const bool is_result =
      needs == Needs::network ? is_named_like_a_result(options.subject) : is_hdf5_file(options.subject);
  Scenario scenario = is_result
                          ? stored_scenario(options.subject, !options.overrides.empty())
                          : load_subject(options.subject, needs == Needs::network ? OtherFiles::networks
                                                                                  : OtherFiles::scenarios);
  for (const std::string& assignment : options.overrides) apply_override(scenario, assignment);
  return make_plan(scenario, needs);
}

Plan prepare(const StudyOptions& options, Needs needs, const Console& console) {
  Plan plan = read_plan(options, needs);
  for (const std::string& warning : plan.warnings) console.errors << "warning: " << warning << '\n';
  return plan;
}

}  // namespace syncscape
