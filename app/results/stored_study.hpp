// What a result keeps of the study that made it.
#pragma once

#include <iosfwd>

#include "app/scenario/plan.hpp"
#include "app/store/hdf5_result.hpp"

namespace syncscape {

/// With the models, files and networks that are stored beside it. Defaults follow other keys, so a scenario
/// that is `to_be_changed` comes without them.
Scenario stored_scenario(const std::string& path, bool to_be_changed = false);

/// False also if the file is no result.
bool is_result_of(const Plan& plan, const std::string& path);

/// Prints the summary or the JSON.
void print_report(const ResultReader& result, bool as_json, std::ostream& stream);

}  // namespace syncscape
