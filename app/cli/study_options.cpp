#include "app/cli/study_options.hpp"

#include "app/cli/msf_arguments.hpp"
#include "app/store/hdf5_result.hpp"
#include "app/store/stored_study.hpp"

namespace syncscape {

Scenario read_scenario(Command command, const Options& options) {
  const bool wants_network = command == Command::network;
  Scenario scenario =
      names_a_result(options.subject, command)
          ? stored_scenario(std::make_shared<const Hdf5Result>(options.subject), !options.overrides.empty())
          : load_subject(options.subject, wants_network ? OtherFiles::networks : OtherFiles::scenarios);
  for (const std::string& assignment : options.overrides) apply_override(scenario, assignment);
  return scenario;
}

StudyRequest read_request(Command command, const Options& options) {
  StudyRequest request{.command = command,
                       .arguments = read_msf_arguments(options.msf),
                       .exponent_count = options.exponent_count};
  request.grid_size = request.arguments.size() - options.msf.at.size();
  if (command == Command::network || !is_hdf5_file(options.subject)) return request;
  return repeated_request(request, Hdf5Result(options.subject));
}

}  // namespace syncscape
