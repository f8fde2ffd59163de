#include "app/results/run_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/results/network_report.hpp"
#include "app/results/text_layout.hpp"

namespace syncscape {
namespace {

std::string show_exponent(const Exponent& exponent) { return show(exponent.value, exponent.se); }

std::string show_stability(double exponent, double doubt) {
  if (std::isnan(exponent)) return "-";
  return std::abs(exponent) <= doubt ? "marginal" : exponent < 0 ? "stable" : "unstable";
}

std::string show_synchronized(const Measured& measured) {
  const std::string diverged = measured.diverged > 0 ? fmt::format(", {} diverged", measured.diverged) : "";
  return fmt::format("{:.0f} of {}{}", measured.synchronized_fraction * static_cast<double>(measured.runs),
                     measured.runs, diverged);
}

std::vector<Row> range_rows(const Point& point, const PointResult& result) {
  if (!result.predicted || result.predicted->range.searched_to == 0) return {};
  const StableRange& range = result.predicted->range;
  std::vector<Row> rows{{"stable strengths", show_intervals(range.intervals, "ε", point.normalization)}};
  if (!std::isnan(range.best_strength)) {
    rows.push_back({"best strength", fmt::format("ε = {}, with exponent {}",
                                                 show(range.best_strength * point.normalization, 3),
                                                 show(range.best_exponent, 3))});
  }
  if (!range.intervals.empty()) rows.push_back({"cost K", show(result.predicted->cost)});
  return rows;
}

/// Without disorder the error only dies away, and its standard error says nothing.
std::string show_error(const Point& point, const Measured& measured) {
  return point.simulation.disorder.is_none() ? show(measured.error, 3)
                                             : show(measured.error, measured.error_se);
}

/// Of the rows that only some units have, those with a value.
void add_special_rows(const Point& point, const PointResult& result, std::vector<Row>& rows) {
  const auto [low, high] = result.measured.synchronized_interval;
  if (point.runs > 1)
    rows.push_back({"share synchronized", fmt::format("{:.2f} to {:.2f} (95%)", low, high)});
  for (const Row& row :
       std::vector<Row>{{"order parameter", show(result.measured.order_parameter, 6)},
                        {"frequency spread", show(result.measured.frequency_spread)},
                        {"worst error Ω", "", show(result.worst_case.error, 6)},
                        {"least Ω at ε", "", show(result.worst_case.least_strength * point.normalization)}}) {
    if (row.back() != "-") rows.push_back(row);
  }
}

std::string one_point(const Plan& plan, const PointResult& result) {
  const Point& point = plan.points[0];
  const Measured& measured = result.measured;
  const Exponent predicted = result.predicted ? result.predicted->exponent : Exponent();
  const Value* name = plan.filled_in.find("unit.model");
  const std::vector<Row> setting{
      {"unit",
       (name != nullptr ? *name->as<std::string>() + ", " : "") + show_unit(*point.simulation.unit.model)},
      {"network", show_network(point.network->network, result.spectrum.get())},
      {"coupling", fmt::format("ε = {}, which is ε̄ = {} on a link of weight 1", show(point.strength, 6),
                               show(point.simulation.strength, 6))}};
  const auto stability = [&](const Exponent& exponent) {
    return show_stability(exponent.value, 2 * exponent.se + point.averaging.resolution());
  };
  std::vector<Row> rows{{"", "measured", "predicted"},
                        {"exponent", show_exponent(measured.exponent), show_exponent(predicted)},
                        {"synchrony", stability(measured.exponent), stability(predicted)},
                        {"decay slope", show(measured.decay_slope, 3)},
                        {"runs synchronized", show_synchronized(measured)},
                        {"time to synchronize", show(measured.sync_time)},
                        {"peak gain", show(measured.peak_gain, 3)},
                        {"final error", show(measured.final_error, 3)},
                        {"error, second half", show_error(point, measured)}};
  if (!point.simulation.disorder.is_none())
    rows.back().push_back(show(result.predicted_error.rms, result.predicted_error.se));
  add_special_rows(point, result, rows);
  for (const Row& row : range_rows(point, result)) rows.push_back({row[0], "", row[1]});
  rows.insert(rows.end(), {{}, {"verdict", std::string(to_string(result.judgement.verdict))}});
  return aligned(setting) + "\n" + aligned(rows);
}

std::string many_points(const Plan& plan, std::span<const PointResult> results) {
  std::vector<Row> rows = sweep_rows(plan);
  rows[0].insert(rows[0].end(), {"measured exponent", "predicted", "synchronized", "error", "predicted",
                                 "order", "verdict"});
  const std::vector<Row> range = range_rows(plan.points[0], results[0]);
  bool one_range = !range.empty();
  for (std::size_t point = 0; point < results.size(); ++point) {
    const PointResult& result = results[point];
    rows[point + 1].insert(
        rows[point + 1].end(),
        {show_exponent(result.measured.exponent),
         result.predicted ? show_exponent(result.predicted->exponent) : "-",
         show_synchronized(result.measured), show(result.measured.error), show(result.predicted_error.rms),
         show(result.measured.order_parameter), std::string(to_string(result.judgement.verdict))});
    one_range = one_range && range_rows(plan.points[point], result) == range;
  }
  for (std::size_t column = rows[0].size(); column-- > 0;) {
    if (std::any_of(rows.begin() + 1, rows.end(), [&](const Row& row) { return row[column] != "-"; }))
      continue;
    for (Row& row : rows) row.erase(row.begin() + static_cast<std::ptrdiff_t>(column));
  }
  return aligned(rows) + (one_range ? "\nPredicted for every point\n" + aligned(range) : "");
}

}  // namespace

std::string run_summary(const Plan& plan, std::span<const PointResult> results) {
  std::vector<Notes> notes;
  notes.reserve(results.size());
  for (std::size_t point = 0; point < results.size(); ++point)
    notes.push_back(run_notes(plan.points[point], results[point]));
  return (results.size() == 1 ? one_point(plan, results[0]) : many_points(plan, results)) + show_notes(notes);
}

}  // namespace syncscape
