#include "app/cases/comparison.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {
namespace {

/// By how much the value is on the wrong side, before any tolerance.
double shortfall(Relation relation, double obtained, double expected) {
  if (relation == Relation::expected) return std::abs(obtained - expected);
  return relation == Relation::at_least || relation == Relation::above ? expected - obtained
                                                                       : obtained - expected;
}

void judge_value(const Check& check, ComparedValue& value) {
  if (!std::isfinite(value.obtained) || !std::isfinite(value.expected) || !std::isfinite(value.tolerance))
    return;
  const double miss = shortfall(check.relation, value.obtained, value.expected);
  const bool is_strict = check.relation == Relation::above || check.relation == Relation::below;
  value.excess = value.tolerance > 0 ? miss / value.tolerance : miss;
  if (is_strict ? miss < value.tolerance : miss <= value.tolerance) {
    value.status = CheckStatus::pass;
  } else if (check.differs && value.obtained >= check.differs->from && value.obtained <= check.differs->to) {
    value.status = CheckStatus::differs;
  }
}

std::size_t count_numbers(const CaseValue& quantity) {
  std::size_t count = quantity.is_list() ? 0 : 1;
  for (const CaseValue& item : quantity.items) count += count_numbers(item);
  return count;
}

CheckResult judge_check(const Check& check, const Value& points, const NamedValues& names) {
  List formulas{check.where, check.value, check.target, check.tolerance};
  formulas.insert(formulas.end(), check.labels.begin(), check.labels.end());
  CheckResult result{&check};
  std::size_t met = 0;
  const CaseValue paired =
      combine(evaluate_formula(formulas, points, names).items, [&](std::span<const double> row) {
        ++met;
        if (row[0] == 0) return 0.0;
        ComparedValue& value =
            result.values.emplace_back(ComparedValue{row[1], row[2], row[3], {row.begin() + 4, row.end()}});
        if (!std::isnan(row[0])) judge_value(check, value);
        return 0.0;
      });
  // Lists of unlike length were not paired.
  if (result.values.empty() || met != count_numbers(paired)) result.values.emplace_back();
  return result;
}

}  // namespace

const ComparedValue& CheckResult::worst() const {
  return *std::ranges::max_element(
      values, {}, [](const ComparedValue& value) { return std::pair(value.status, value.excess); });
}

std::vector<CheckResult> judge_study(const CaseStudy& study, const Value& points, NamedValues& names) {
  for (const auto& [name, formula] : study.values) names[name] = evaluate_formula(formula, points, names);
  std::vector<CheckResult> results;
  results.reserve(study.checks.size());
  for (const Check& check : study.checks) results.push_back(judge_check(check, points, names));
  return results;
}

}  // namespace syncscape
