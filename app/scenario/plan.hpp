// A scenario with every point checked, before any work begins.
#pragma once

#include "app/scenario/study_size.hpp"
#include "app/scenario/sweep_points.hpp"

namespace syncscape {

struct Plan {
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
  /// What was assumed or ignored.
  std::vector<std::string> warnings;
};

Plan make_plan(const Scenario& scenario, Needs needs);

/// The sweep as it was written.
Table sweep_table(const Plan& plan);

/// The scenario as TOML, with its defaults filled in.
std::string describe_plan(const Plan& plan);

}  // namespace syncscape
