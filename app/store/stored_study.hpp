// What a result keeps of the study that made it.
#pragma once

#include <iosfwd>
#include <memory>

#include "app/results/result.hpp"
#include "app/scenario/plan.hpp"

namespace syncscape {

/// With the models, files and networks that are stored beside it. Defaults follow other keys, so a scenario
/// that is `to_be_changed` comes without them.
Scenario stored_scenario(const std::shared_ptr<const Result>& result, bool to_be_changed = false);

/// Whether the command takes its subject for a result, whose study it repeats.
bool names_a_result(const std::string& subject, Command command);

/// The command that made it.
Command command_of(const Result& result);

/// What it was asked for. Throws an InputError if its arrays do not fit that.
StudyRequest stored_request(const Result& result);

/// A request that asks for nothing in particular takes over what the result was asked for.
StudyRequest repeated_request(const StudyRequest& request, const Result& result);

/// Also if a default has changed since.
bool is_result_of(const Plan& plan, const Result& result);

/// Prints the summary or the JSON.
void print_report(const Result& result, bool as_json, std::ostream& stream);

}  // namespace syncscape
