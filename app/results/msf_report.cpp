// What `msf` reports.
#include <fmt/format.h>

#include <algorithm>

#include "app/results/quantities.hpp"
#include "app/results/records.hpp"
#include "app/results/report.hpp"
#include "app/results/scale_notes.hpp"
#include "app/results/text_layout.hpp"

namespace syncscape {
namespace {

/// The search, with Λ at the arguments in the order in which they were asked for.
MsfResult gather_msf(const Plan& plan, const FinishedPoint& finished) {
  auto whole = finished.results.get<MsfResult>(JobKind::msf_range, {finished.index});
  if (plan.request.arguments.empty()) return whole;
  std::map<std::pair<double, double>, Exponent> known;
  const auto learn = [&](const MsfResult& piece) {
    for (std::size_t k = 0; k < piece.arguments.size(); ++k)
      known[{piece.arguments[k].real(), piece.arguments[k].imag()}] = piece.values.at(k);
  };
  learn(whole);
  for (RunAddress block{finished.index}; known.size() < plan.distinct_arguments.size(); ++block.run)
    learn(finished.results.get<MsfResult>(JobKind::msf_values, block));
  whole.arguments = plan.request.arguments;
  whole.values.clear();
  for (const std::complex<double> a : whole.arguments)
    whole.values.push_back(known.at({a.real(), std::abs(a.imag())}));
  return whole;
}

Notes msf_notes(const SweepPoint& point, const MsfResult& result) {
  Notes notes;
  const auto missing =
      std::ranges::find_if(result.values, [](const Exponent& value) { return std::isnan(value.value); });
  if (missing != result.values.end())
    explain_missing(*missing,
                    fmt::format("value at a = {}", show(result.arguments[missing - result.values.begin()])),
                    notes);
  explain_failed_checks(checks_of(result.values), notes);
  explain_range(result.range, "a", 1, notes);
  if (strength_shapes_orbit(point)) {
    notes.emplace_back(
        "The link does not vanish between equal nodes. This Λ is along the lone unit's orbit, which such a "
        "link changes; 'syncscape run' allows for that.");
  }
  explain_jumps(point.simulation.unit, notes);
  weigh_notes(Weight::background, notes, [&] { explain_fit(point, notes); });
  return notes;
}

Table msf_record(const MsfResult& result) {
  List values;
  for (std::size_t k = 0; k < result.values.size(); ++k) {
    values.emplace_back(Table{{"a", to_pair(result.arguments[k])},
                              {"exponent", result.values[k].value},
                              {"se", result.values[k].se}});
  }
  const StableRange& range = result.range;
  return {{"values", std::move(values)},
          {"stable_intervals", interval_records(range, &Threshold::strength, 1)},
          {"stable_intervals_se", interval_records(range, &Threshold::se, 1)},
          {"searched", searched_record(range, 1)},
          {"best", std::isnan(range.best_strength)
                       ? Value()
                       : Table{{"a", range.best_strength}, {"exponent", range.best_exponent}}}};
}

std::string msf_summary(const SweepPoint& point, const MsfResult& result) {
  const StableRange& range = result.range;
  std::vector<Row> head{{"unit", show_unit(*point.simulation.unit.model)},
                        {"stable for", range.searched_to > 0 ? show_intervals(range, "a", 1) : "-"},
                        {"searched", show_searched(range, "a", 1)},
                        {"checks", show_checks(checks_of(result.values))}};
  if (!std::isnan(range.best_strength)) {
    head.push_back({"least", fmt::format("Λ = {} at a = {}", show(range.best_exponent, 3),
                                         show(range.best_strength, 3))});
  }
  std::vector<Row> rows{{"a", "Λ(a)"}};
  for (std::size_t k = 0; k < result.values.size(); ++k) {
    rows.push_back({show(result.arguments[k]), show(result.values[k].value, result.values[k].se)});
  }
  return aligned(head) + "\n" + aligned(rows);
}

class MsfReport final : public CommandReport {
 public:
  explicit MsfReport(const Plan& plan) : plan_(plan) {}

  Table record(const FinishedPoint& finished) const override {
    const MsfResult result = gather_msf(plan_, finished);
    Table record =
        point_record(plan_, finished.index, msf_notes(finished.point, result), checks_of(result.values));
    record.push_back({"msf", msf_record(result)});
    record.push_back(fitted_group(finished.point));
    return record;
  }

  std::string summarize(const FinishedPoint& finished) override {
    const MsfResult result = gather_msf(plan_, finished);
    const Notes notes = msf_notes(finished.point, result);
    const std::string heading = plan_.sweep.empty() ? "" : aligned(sweep_rows(plan_, finished.index)) + "\n";
    return (finished.index > 0 ? "\n" : "") + heading + msf_summary(finished.point, result) +
           show_notes({&notes, 1});
  }

  std::string end_of_summary() const override { return ""; }

  AxisLengths axis_lengths(std::size_t index, const JobResults& results) const override {
    const auto result = results.get<MsfResult>(JobKind::msf_range, {index});
    return {{"argument", std::max(plan_.request.arguments.size(), result.arguments.size())},
            {"interval", result.range.intervals.size()}};
  }

  std::vector<StoredValue> stored_values(const Table& record) const override {
    const Table& msf = *find_entry(record, "msf")->as<Table>();
    const auto field = [](const Value& table, std::string_view name) {
      return table.as<Table>() != nullptr ? *find_entry(*table.as<Table>(), name) : Value();
    };
    const auto each = [&](std::string_view name) { return field_of_each(*find_entry(msf, "values"), name); };
    std::vector<StoredValue> values = stored_quantities(record);
    values.push_back({"a", each("a"), {"argument", "part"}});
    for (const char* name : {"exponent", "se"}) values.push_back({name, each(name), {"argument"}});
    for (const char* name : {"stable_intervals", "stable_intervals_se"})
      values.push_back({name, *find_entry(msf, name), {"interval", "end"}});
    values.push_back({"searched", *find_entry(msf, "searched"), {"end"}});
    for (const std::string name : {"a", "exponent"})
      values.push_back({"best_" + name, field(*find_entry(msf, "best"), name)});
    return values;
  }

 private:
  const Plan& plan_;
};

}  // namespace

std::unique_ptr<CommandReport> make_msf_report(const Plan& plan) { return std::make_unique<MsfReport>(plan); }

}  // namespace syncscape
