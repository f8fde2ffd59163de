// What `run` reports.
#include <algorithm>

#include "app/results/network_facts.hpp"
#include "app/results/quantities.hpp"
#include "app/results/records.hpp"
#include "app/results/report.hpp"
#include "app/results/run_summary.hpp"

namespace syncscape {
namespace {

Value attractor_records(std::span<const Attractor> attractors) {
  List records;
  for (const Attractor& attractor : attractors)
    records.emplace_back(Table{{"runs", attractor.runs.size()},
                               {"exponent", attractor.exponent.value},
                               {"se", attractor.exponent.se}});
  return records.empty() ? Value() : Value(std::move(records));
}

class RunReport final : public CommandReport {
 public:
  explicit RunReport(const Plan& plan) : plan_(plan), summary_(plan) {}

  Table record(const FinishedPoint& finished) const override {
    const SweepPoint& point = finished.point;
    const PointResult result = conclude_point(plan_, point, finished.index, finished.results);
    const QuantitySources from{.network = point.network->network,
                               .spectrum = result.spectrum.get(),
                               .point = &point,
                               .result = &result};
    Table record = point_record(plan_, finished.index, run_notes(point, result), result.checks);
    for (const std::string& group : quantity_groups())
      record.push_back({group, group == "network" ? network_record(from.network, from.spectrum)
                                                  : group_record(group, from)});
    record.push_back({"attractors", attractor_records(result.attractors)});
    record.push_back({"verdict", std::string(to_string(result.judgement.verdict))});
    return record;
  }

  std::string summarize(const FinishedPoint& finished) override {
    summary_.add(finished.point, conclude_point(plan_, finished.point, finished.index, finished.results));
    return "";
  }

  std::string end_of_summary() const override { return summary_.text(); }

  AxisLengths axis_lengths(std::size_t index, const JobResults& results) const override {
    AxisLengths lengths{{"mode", 0}, {"interval", 0}, {"attractor", 0}};
    if (results.has(JobKind::attractors, {index}))
      lengths["attractor"] = results.get<std::vector<Attractor>>(JobKind::attractors, {index}).size();
    if (results.has(JobKind::thresholds, {index}))
      lengths["interval"] = results.get<StableRange>(JobKind::thresholds, {index}).intervals.size();
    if (!results.has(JobKind::theory, {index})) return lengths;
    const auto [spectra, theory] = results.get<TheoryResult>(JobKind::theory, {index});
    if (spectra.own) lengths["mode"] = spectra.own->eigenvalues.size();
    if (theory.predicted)
      lengths["interval"] = std::max(lengths["interval"], theory.predicted->range.intervals.size());
    return lengths;
  }

  std::vector<StoredValue> stored_values(const Table& record) const override {
    std::vector<StoredValue> values = stored_quantities(record);
    for (const std::string field : {"runs", "exponent", "se"})
      values.push_back(
          {"attractor_" + field, field_of_each(*find_entry(record, "attractors"), field), {"attractor"}});
    values.push_back({"verdict", *find_entry(record, "verdict")});
    return values;
  }

 private:
  const Plan& plan_;
  RunSummaryText summary_;
};

}  // namespace

std::unique_ptr<CommandReport> make_run_report(const Plan& plan) { return std::make_unique<RunReport>(plan); }

}  // namespace syncscape
