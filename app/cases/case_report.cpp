#include "app/cases/case_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "sim/kernels/kernels.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

constexpr std::array all_statuses{CheckStatus::pass, CheckStatus::differs, CheckStatus::fail};

std::string status_word(CheckStatus status) {
  return std::array{"pass", "differs", "fail"}[static_cast<std::size_t>(status)];
}

std::size_t count_checks(std::span<const CaseResult> results, CheckStatus status) {
  std::size_t count = 0;
  for (const CaseResult& result : results)
    count += std::ranges::count(result.checks, status,
                                [](const CheckResult& check) { return check.worst().status; });
  return count;
}

Table label_record(const Check& check, const ComparedValue& value) {
  Table record;
  for (std::size_t k = 0; k < value.labels.size(); ++k)
    record.push_back({*check.labels[k].as<std::string>(), value.labels[k]});
  return record;
}

/// Why a check did not pass, where its figures do not say so. Else empty.
std::string check_reason(const CheckResult& result) {
  const ComparedValue& worst = result.worst();
  const std::optional<KnownDifference>& differs = result.check->differs;
  if (!result.command_error.empty()) return result.command_error;
  if (worst.excess == infinity)
    return "A value is missing or not finite, or there is nothing to pair it with.";
  if (worst.status == CheckStatus::pass || !differs) return "";
  const std::string range = differs->from == differs->to
                                ? "the value " + show(differs->from)
                                : fmt::format("values from {} to {}", show(differs->from), show(differs->to));
  return fmt::format("{} That explains {}{}.", differs->reason, range,
                     worst.status == CheckStatus::fail ? ", but not this one" : "");
}

/// `note` is said of the value after its labels.
Row comparison_row(const Check& check, const ComparedValue& value, const std::string& note) {
  constexpr std::array signs{"", "≥ ", "≤ ", "> ", "< "};
  const auto figure = [&](double number) -> std::string {
    if (std::isnan(number)) return "nothing";
    if (check.target.as<bool>() != nullptr && (number == 0 || number == 1))
      return number == 1 ? "true" : "false";
    return show(number, 6);
  };
  std::vector<std::string> remarks;
  for (const auto& [name, label] : label_record(check, value))
    remarks.push_back(fmt::format("{} = {}", name, show(as_number(label), 6)));
  if (!note.empty()) remarks.push_back(note);
  Row row{
      std::string(8, ' '),
      fmt::format("expected {}{}", signs[static_cast<std::size_t>(check.relation)], figure(value.expected)),
      "obtained " + figure(value.obtained), "tolerance " + show(value.tolerance, 3)};
  if (!remarks.empty()) row.push_back(fmt::format("({})", join(remarks, ", ")));
  return row;
}

std::string show_check(const CheckResult& result) {
  const Check& check = *result.check;
  const std::size_t count = result.values.size();
  std::vector<Row> rows;
  // Figures that a source lists one by one are shown so.
  if (check.target.as<List>() != nullptr) {
    for (const ComparedValue& value : result.values)
      rows.push_back(
          comparison_row(check, value, value.status == CheckStatus::pass ? "" : status_word(value.status)));
  } else {
    rows.push_back(
        comparison_row(check, result.worst(), count > 1 ? fmt::format("the worst of {}", count) : ""));
  }
  const auto paragraph = [](std::string_view text, std::string_view head = "") {
    return wrapped(text, fmt::format("  {:8}", head));
  };
  const std::string reason = check_reason(result);
  return paragraph(check.claim, status_word(result.worst().status)) + paragraph("source: " + check.source) +
         aligned(rows) + (reason.empty() ? "" : paragraph("reason: " + reason));
}

Table compared_record(const Check& check, const ComparedValue& value) {
  return {{"status", status_word(value.status)},
          {"expected", value.expected},
          {"obtained", value.obtained},
          {"tolerance", value.tolerance},
          {"labels", label_record(check, value)}};
}

Table check_record(const CheckResult& result) {
  const Check& check = *result.check;
  Table record{{"claim", check.claim},
               {"source", check.source},
               {"relation", std::string(relation_keys[static_cast<std::size_t>(check.relation)])}};
  for (Entry& entry : compared_record(check, result.worst())) record.push_back(std::move(entry));
  const std::string reason = check_reason(result);
  record.push_back({"reason", reason.empty() ? Value() : Value(reason)});
  List values;
  for (const ComparedValue& value : result.values) values.emplace_back(compared_record(check, value));
  record.push_back({"values", std::move(values)});
  return record;
}

}  // namespace

CheckStatus CaseResult::status() const {
  CheckStatus status = CheckStatus::pass;
  for (const CheckResult& check : checks) status = std::max(status, check.worst().status);
  return status;
}

std::string show_case(const CaseResult& result) {
  std::string text = fmt::format("{}: {}\n", result.subject->name, result.subject->title);
  for (const CheckResult& check : result.checks) text += show_check(check);
  return text + "\n";
}

std::string show_totals(std::span<const CaseResult> results) {
  std::vector<Row> rows;
  for (const CheckStatus status : all_statuses) {
    std::vector<std::string> names;
    for (const CaseResult& result : results) {
      if (status != CheckStatus::pass && count_checks({&result, 1}, status) > 0)
        names.push_back(result.subject->name);
    }
    rows.push_back({status_word(status), counted(count_checks(results, status), "check") +
                                             (names.empty() ? "" : ", in " + join(names, ", "))});
  }
  return aligned(rows);
}

Table validation_record(std::span<const CaseResult> results, bool full) {
  Table counts;
  for (const CheckStatus status : all_statuses)
    counts.push_back({status_word(status), count_checks(results, status)});
  List cases;
  for (const CaseResult& result : results) {
    List checks;
    for (const CheckResult& check : result.checks) checks.emplace_back(check_record(check));
    cases.emplace_back(Table{{"name", result.subject->name},
                             {"title", result.subject->title},
                             {"status", status_word(result.status())},
                             {"checks", std::move(checks)}});
  }
  return {{"format", result_format},
          {"version", SYNCSCAPE_VERSION},
          {"instruction_set", std::string(kernels().name)},
          {"full", full},
          {"counts", std::move(counts)},
          {"cases", std::move(cases)}};
}

}  // namespace syncscape
