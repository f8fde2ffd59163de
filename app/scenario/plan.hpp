// A scenario with every point checked, before any work begins.
#pragma once

#include "app/scenario/study_request.hpp"
#include "app/scenario/study_size.hpp"
#include "app/scenario/sweep_points.hpp"

namespace syncscape {

struct Plan {
  StudyRequest request;
  std::vector<std::complex<double>> distinct_arguments;
  Sweep sweep;
  SweepPoints points;
  StudySize size;
  bool stores_error = false;
  bool stores_states = false;
  /// As the user wrote them.
  Settings given;
  /// With every default that all points share.
  Settings filled_in;
  /// The scenario as TOML, with --set applied and no default.
  std::string as_given;
  /// The checksum of each file that was read, by its name in the scenario.
  std::map<std::string, std::uint64_t> file_checksums;
  /// What was assumed or ignored.
  std::vector<std::string> warnings;
};

/// It simulates nothing. It obeys the stop token of the WorkConditions.
Plan make_plan(const Scenario& scenario, const StudyRequest& request = {});

Needs needs_of(Command command);

/// The sweep as it was written.
Table sweep_table(const Plan& plan);

/// The scenario as TOML, with its defaults filled in.
std::string describe_plan(const Plan& plan);

}  // namespace syncscape
