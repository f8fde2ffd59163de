#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "app/cli/figure_output.hpp"
#include "app/cli/msf_arguments.hpp"
#include "app/cli/point_output.hpp"
#include "app/cli/study_options.hpp"
#include "app/results/json_output.hpp"
#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "support/group_by.hpp"

namespace syncscape {
namespace {

struct MsfResult {
  std::vector<std::complex<double>> arguments;
  std::vector<Exponent> values;
  StableRange range;
  Notes notes;
};

/// Round values that reach a little past the last threshold.
std::vector<std::complex<double>> default_arguments(const StableRange& range, double limit) {
  double reach = limit / 10;
  if (!range.intervals.empty()) {
    const Interval last = range.intervals.back();
    reach = std::isinf(last.to.strength) ? std::max(reach, 2 * last.from.strength) : 1.25 * last.to.strength;
  }
  const double decade = std::pow(10, std::floor(std::log10(reach / 10)));
  const double step = decade * (reach >= 50 * decade ? 5 : reach >= 20 * decade ? 2 : 1);
  const double steps = std::ceil(reach / step);
  const std::vector<double> values =
      spaced_values(0, (steps + 1) * step, static_cast<std::size_t>(steps) + 2, false);
  return {values.begin(), values.end() - 1};
}

MsfResult compute(const SweepPoint& point, const std::vector<std::complex<double>>& asked, int threads,
                  const ProgressReport& progress) {
  Predictor predictor(point.simulation.unit, point.averaging, point.msf_limit, threads);
  const double search_share = asked.empty() ? 0.6 : 0.95;
  MsfResult result{.range = predictor.real_axis(asked, part_of(progress, search_share))};
  result.arguments = asked.empty() ? default_arguments(result.range, point.msf_limit) : asked;
  result.values = predictor.master_stability()(result.arguments, part_of(progress, 1 - search_share));
  const auto missing =
      std::ranges::find_if(result.values, [](const Exponent& value) { return std::isnan(value.value); });
  if (missing != result.values.end()) {
    explain_missing(*missing,
                    fmt::format("value at a = {}", show(result.arguments[missing - result.values.begin()])),
                    result.notes);
  }
  explain_range(result.range, "a", 1, result.notes);
  if (strength_shapes_orbit(point)) {
    result.notes.emplace_back(
        "The link does not vanish between equal nodes. This Λ is along the lone unit's orbit, which such a "
        "link changes; 'syncscape run' allows for that.");
  }
  explain_jumps(point.simulation.unit, result.notes);
  return result;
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
          {"best", std::isnan(range.best_strength)
                       ? Value()
                       : Table{{"a", range.best_strength}, {"exponent", range.best_exponent}}}};
}

std::string summary(const SweepPoint& point, const MsfResult& result) {
  const StableRange& range = result.range;
  std::vector<Row> head{
      {"unit", show_unit(*point.simulation.unit.model)},
      {"stable for", range.searched_to > 0 ? show_intervals(range.intervals, "a", 1) : "-"}};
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

}  // namespace

void msf_command(const StudyOptions& study, const MsfOptions& options, const Console& console) {
  const std::vector<std::complex<double>> asked = read_msf_arguments(options);
  const Plan plan = prepare(study, Needs::unit, console);
  FigureOutput figure = figure_of_study(study, plan, plot::Origin::msf, options.overwrite);
  plot::Subject* drawn = figure.subject();
  if (drawn != nullptr) drawn->grid.assign(asked.begin() + std::ssize(options.at), asked.end());
  std::vector<std::shared_ptr<const MsfResult>> results;
  const auto compute_part = [&](std::span<const SweepPoint> points, const ProgressReport& progress) {
    const std::vector<Indices> groups =
        group_by(all_indices(points.size()), [&](std::size_t k) { return theory_key(points[k]); });
    results.resize(points.size());
    run_tasks(groups.size(), study.threads, [&](std::size_t group) {
      const auto result = std::make_shared<const MsfResult>(
          compute(points[groups[group][0]], asked, study.threads,
                  part_of(progress, 1 / static_cast<double>(groups.size()))));
      for (const std::size_t k : groups[group]) results[k] = result;
    });
  };
  for_parts(plan, console, compute_part, [&](std::size_t index, std::size_t k, const SweepPoint& point) {
    if (drawn != nullptr) drawn->add_grid_values(index, results[k]->values);
    if (study.json) {
      Table record = point_record(plan, index, results[k]->notes);
      record.push_back({"msf", msf_record(*results[k])});
      console.out << json_piece(record, index, plan.points.size());
      return;
    }
    if (!plan.sweep.empty())
      console.out << (index > 0 ? "\n" : "") << aligned(sweep_rows(plan, index)) << '\n';
    console.out << summary(point, *results[k]) << show_notes({&results[k]->notes, 1});
  });
  figure.save(console, study.json);
}

}  // namespace syncscape
