// The results of validation, for a reader and for a program.
#pragma once

#include "app/cases/comparison.hpp"

namespace syncscape {

struct CaseResult {
  const Case* subject;
  std::vector<CheckResult> checks;

  /// That of its worst check.
  CheckStatus status() const;
};

std::string show_case(const CaseResult& result);
/// The counts, and the cases that did not pass.
std::string show_totals(std::span<const CaseResult> results);

Table validation_record(std::span<const CaseResult> results, bool full);

}  // namespace syncscape
