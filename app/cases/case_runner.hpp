// Runs the studies of a validation case, in memory, and judges what they report.
#pragma once

#include <functional>

#include "app/cases/case_report.hpp"
#include "app/scenario/study_request.hpp"
#include "app/study/context.hpp"

namespace syncscape {

/// What the words of a case's command ask for.
struct CaseCommand {
  StudyRequest request;
  std::vector<std::string> overrides;  ///< the arguments of --set
};

/// Reads them as the command line does, and throws an InputError where that would refuse them.
using CommandReader = std::function<CaseCommand(const std::vector<std::string>& words)>;

/// A study that fails makes its checks fail, with the message.
CaseResult run_case(const Case& subject, const CommandReader& read_command, const Context& context);

}  // namespace syncscape
