// Whether what a command printed bears out a claim.
#pragma once

#include "app/cases/case.hpp"
#include "app/cases/formula.hpp"

namespace syncscape {

/// From best to worst.
enum class CheckStatus : std::uint8_t { pass, differs, fail };

struct ComparedValue {
  double obtained = not_a_number;
  double expected = not_a_number;
  double tolerance = not_a_number;
  std::vector<double> labels;
  CheckStatus status = CheckStatus::fail;
  double excess = infinity;  ///< greater for a value that is nearer to failing, or further beyond
};

struct CheckResult {
  const Check* check;
  std::vector<ComparedValue> values;  ///< never empty
  std::string command_error;

  const ComparedValue& worst() const;
};

/// Adds the study's values to `names`, where later studies find them, and makes its checks. A check that
/// finds nothing to compare fails.
std::vector<CheckResult> judge_study(const CaseStudy& study, const Value& points, NamedValues& names);

}  // namespace syncscape
