#include "app/results/run_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/results/network_facts.hpp"
#include "app/results/quantities.hpp"
#include "app/results/records.hpp"

namespace syncscape {
namespace {

std::string show_exponent(const Exponent& exponent) { return show(exponent.value, exponent.se); }

std::string show_stability(const Exponent& exponent, double resolution) {
  if (std::isnan(exponent.value)) return "-";
  return std::array{"stable", "marginal", "unstable"}.at(exponent.clear_sign(resolution) + 1);
}

std::string show_synchronized(const Measured& measured) {
  const std::string diverged = measured.diverged > 0 ? fmt::format(", {} diverged", measured.diverged) : "";
  const std::string undecided =
      measured.undecided > 0 ? fmt::format(", {} undecided", measured.undecided) : "";
  return fmt::format("{:.0f} of {}{}{}", measured.synchronized_fraction * static_cast<double>(measured.runs),
                     measured.runs, undecided, diverged);
}

/// A name, what was measured and what was predicted.
std::vector<Row> range_rows(const SweepPoint& point, const PointResult& result) {
  const StableRange range = result.theory.predicted.value_or(Predicted()).range;
  if (range.searched_to == 0 && result.measured_range.searched_to == 0) return {};
  const auto intervals = [&](const StableRange& found) {
    return found.searched_to == 0 ? "" : show_intervals(found, "ε", point.normalization);
  };
  std::vector<Row> rows{{"stable strengths", intervals(result.measured_range), intervals(range)}};
  const auto searched = [&](const StableRange& found) {
    return found.searched_to == 0 ? "" : show_searched(found, "ε", point.normalization);
  };
  rows.push_back({"searched", searched(result.measured_range), searched(range)});
  if (!std::isnan(range.best_strength)) {
    rows.push_back(
        {"best strength", "",
         fmt::format("ε = {}, with exponent {}", show(range.best_strength * point.normalization, 3),
                     show(range.best_exponent, 3))});
  }
  if (!std::isnan(result.theory.predicted.value_or(Predicted()).cost))
    rows.push_back({"cost K", "", show(result.theory.predicted.value_or(Predicted()).cost)});
  return rows;
}

/// Without mismatch or noise the error only dies away, and its standard error says nothing.
std::string show_error(const SweepPoint& point, const Measured& measured) {
  return point.simulation.mismatch_and_noise.is_none() ? show(measured.error, 3)
                                                       : show(measured.error, measured.error_se);
}

/// Of the rows that only some units have, those with a value.
void add_special_rows(const SweepPoint& point, const PointResult& result, std::vector<Row>& rows) {
  const auto [low, high] = result.measured.synchronized_interval;
  if (point.runs > 1)
    rows.push_back({"share synchronized", fmt::format("{:.2f} to {:.2f} (95%)", low, high)});
  const QuantitySources from{.network = point.network->network,
                             .spectrum = result.spectrum.get(),
                             .point = &point,
                             .result = &result};
  for (const Quantity& quantity : quantities()) {
    if (quantity.label.empty() || quantity.digits == Quantity::not_listed) continue;
    const std::string shown = show(as_number(quantity.value(from)), quantity.digits);
    if (shown == "-") continue;
    rows.push_back({std::string(quantity.label), shown});
    if (quantity.group == "predicted") rows.back().insert(rows.back().begin() + 1, "");
  }
}

std::string one_point(const Plan& plan, const SweepPoint& point, const PointResult& result) {
  const Measured& measured = result.measured;
  const Exponent predicted = result.theory.predicted ? result.theory.predicted->exponent : Exponent();
  const Value* name = plan.filled_in.find("unit.model");
  const std::vector<Row> setting{
      {"unit",
       (name != nullptr ? *name->as<std::string>() + ", " : "") + show_unit(*point.simulation.unit.model)},
      {"network", show_network(point.network->network, result.spectrum.get())},
      {"coupling", fmt::format("ε = {}, which is ε̄ = {} on a link of weight 1", show(point.strength, 6),
                               show(point.simulation.strength, 6))}};
  const auto stability = [&](const Exponent& exponent) {
    return show_stability(exponent, point.averaging.resolution());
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
  if (!point.simulation.mismatch_and_noise.is_none())
    rows.back().push_back(show(result.predicted_error.rms, result.predicted_error.se));
  add_special_rows(point, result, rows);
  if (const std::complex<double> limiting = result.theory.predicted.value_or(Predicted()).limiting_eigenvalue;
      !std::isnan(limiting.real()))
    rows.push_back(
        {"limiting eigenvalue", "",
         fmt::format("λ = {}, at a = {}", show(limiting), show(point.simulation.strength * limiting))});
  for (const Row& row : range_rows(point, result)) rows.push_back(row);
  rows.insert(rows.end(), {{},
                           {"checks", show_checks(result.checks)},
                           {"verdict", std::string(to_string(result.judgement.verdict))}});
  return aligned(setting) + "\n" + aligned(rows);
}

}  // namespace

void RunSummaryText::add(const SweepPoint& point, const PointResult& result) {
  if (plan_.points.size() == 1) only_point_ = one_point(plan_, point, result);
  const std::vector<Row> range = range_rows(point, result);
  // The search goes further for a greater strength, and what it finds there is no reason to show nothing.
  const auto reach = [](const StableRange& found) { return found.searched_to - found.searched_from; };
  const auto subject = std::tuple(theory_key(point), point.network_checksum, point.normalization);
  const double own_reach =
      reach(result.theory.predicted.value_or(Predicted()).range) + reach(result.measured_range);
  is_range_shared_ = is_range_shared_ && (!subject_ || subject == *subject_ || range == shared_range_);
  if (!subject_ || own_reach > widest_reach_) {
    shared_range_ = range;
    widest_reach_ = own_reach;
  }
  subject_ = subject;
  if (table_.is_full()) return;
  table_.add({{"measured exponent", show_exponent(result.measured.exponent)},
              {"predicted", result.theory.predicted ? show_exponent(result.theory.predicted->exponent) : "-"},
              {"synchronized", show_synchronized(result.measured)},
              {"error", show(result.measured.error)},
              {"predicted", show(result.predicted_error.rms)},
              {"order", show(find_number(result.measured.observed, "order_parameter"))},
              {"verdict", std::string(to_string(result.judgement.verdict))}},
             run_notes(point, result));
}

std::string RunSummaryText::text() const {
  if (!only_point_.empty()) return only_point_ + table_.notes();
  if (!is_range_shared_ || shared_range_.empty()) return table_.text() + table_.notes();
  std::vector<Row> range = shared_range_;
  range.insert(range.begin(), {"For every point", range[0][1].empty() ? "" : "measured",
                               range[0][2].empty() ? "" : "predicted"});
  return table_.text() + "\n" + aligned(range) + table_.notes();
}

}  // namespace syncscape
