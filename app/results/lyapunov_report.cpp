// What `lyapunov` reports.
#include <fmt/format.h>

#include "app/results/quantities.hpp"
#include "app/results/records.hpp"
#include "app/results/report.hpp"
#include "app/results/scale_notes.hpp"
#include "app/results/text_layout.hpp"

namespace syncscape {
namespace {

Notes lyapunov_notes(const SweepPoint& point, std::span<const Exponent> exponents) {
  const Simulation& simulation = point.simulation;
  Notes notes;
  if (const Failure failure =
          exponents[0].orbit_failure ? exponents[0].orbit_failure : exponents[0].tangent_failure)
    notes.emplace_back(fmt::format("There are no exponents: {}.", describe_failure(failure, true)),
                       Weight::no_number);
  explain_failed_checks(checks_of(exponents), notes);
  if (!simulation.mismatch_and_noise.noise.empty())
    notes.emplace_back("The exponents are those of the system without its noise.");
  explain_jumps(simulation.unit, notes);
  weigh_notes(Weight::background, notes, [&] { explain_fit(point, notes); });
  return notes;
}

Table lyapunov_record(std::span<const Exponent> exponents) {
  List values;
  List errors;
  for (const Exponent& exponent : exponents) {
    values.emplace_back(exponent.value);
    errors.emplace_back(exponent.se);
  }
  return {{"exponents", std::move(values)}, {"se", std::move(errors)}};
}

std::vector<Row> lyapunov_cells(std::span<const Exponent> exponents) {
  std::vector<Row> cells(exponents.size());
  for (std::size_t k = 0; k < cells.size(); ++k)
    cells[k] = {fmt::format("exponent {}", k + 1), show(exponents[k].value, exponents[k].se)};
  return cells;
}

std::vector<Exponent> exponents_at(std::size_t index, const JobResults& results) {
  return results.get<LyapunovResult>(JobKind::lyapunov, {index}).exponents;
}

class LyapunovReport final : public CommandReport {
 public:
  explicit LyapunovReport(const Plan& plan) : plan_(plan), table_(plan) {}

  Table record(const FinishedPoint& finished) const override {
    const std::vector<Exponent> exponents = exponents_at(finished.index, finished.results);
    Table record =
        point_record(plan_, finished.index, lyapunov_notes(finished.point, exponents), checks_of(exponents));
    record.push_back({"lyapunov", lyapunov_record(exponents)});
    record.push_back(fitted_group(finished.point));
    return record;
  }

  std::string summarize(const FinishedPoint& finished) override {
    const std::vector<Exponent> exponents = exponents_at(finished.index, finished.results);
    table_.add(lyapunov_cells(exponents), lyapunov_notes(finished.point, exponents));
    std::vector<Row> rows = lyapunov_cells(exponents);
    rows.push_back({"checks", show_checks(checks_of(exponents))});
    return plan_.sweep.empty() ? aligned(rows) : "";
  }

  std::string end_of_summary() const override {
    return (plan_.sweep.empty() ? "" : table_.text()) + table_.notes();
  }

  AxisLengths axis_lengths(std::size_t index, const JobResults& results) const override {
    return {{"index", exponents_at(index, results).size()}};
  }

  std::vector<StoredValue> stored_values(const Table& record) const override {
    std::vector<StoredValue> values = stored_quantities(record);
    for (const auto& [name, list] : *find_entry(record, "lyapunov")->as<Table>())
      values.push_back({name, list, {"index"}});
    return values;
  }

 private:
  const Plan& plan_;
  SweepTable table_;
};

}  // namespace

std::unique_ptr<CommandReport> make_lyapunov_report(const Plan& plan) {
  return std::make_unique<LyapunovReport>(plan);
}

}  // namespace syncscape
