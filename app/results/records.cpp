#include "app/results/records.hpp"

#include <cmath>

#include "app/results/network_report.hpp"

namespace syncscape {
namespace {

Table measured_record(const PointResult& result, double normalization) {
  const Measured& measured = result.measured;
  return {{"exponent", measured.exponent.value},
          {"exponent_se", measured.exponent.se},
          {"decay_slope", measured.decay_slope},
          {"error", measured.error},
          {"error_se", measured.error_se},
          {"final_error", measured.final_error},
          {"peak_gain", measured.peak_gain},
          {"sync_time", measured.sync_time},
          {"synchronized_fraction", measured.synchronized_fraction},
          {"synchronized_fraction_low", measured.synchronized_interval[0]},
          {"synchronized_fraction_high", measured.synchronized_interval[1]},
          {"diverged", measured.diverged},
          {"order_parameter", find_number(measured.observed, "order_parameter")},
          {"frequency_spread", find_number(measured.observed, "frequency_spread")},
          {"stable_strengths", interval_records(result.measured_range, &Threshold::strength, normalization)},
          {"stable_strengths_se", interval_records(result.measured_range, &Threshold::se, normalization)}};
}

Table predicted_record(const PointResult& result, double normalization) {
  const Predicted predicted = result.predicted.value_or(Predicted());
  const StableRange& range = predicted.range;
  const auto if_known = [&](bool flag) {
    return std::isnan(predicted.exponent.value) ? Value() : Value(flag);
  };
  return {{"exponent", predicted.exponent.value},
          {"exponent_se", predicted.exponent.se},
          {"stable", if_known(predicted.stable)},
          {"superstable", if_known(predicted.superstable)},
          {"stable_strengths", interval_records(range, &Threshold::strength, normalization)},
          {"stable_strengths_se", interval_records(range, &Threshold::se, normalization)},
          {"best_strength", range.best_strength * normalization},
          {"best_exponent", range.best_exponent},
          {"cost", predicted.cost},
          {"error", result.predicted_error.rms},
          {"error_se", result.predicted_error.se},
          {"error_function", result.worst_case.gain},
          {"worst_error", result.worst_case.error},
          {"least_error_strength", result.worst_case.least_strength * normalization}};
}

}  // namespace

Table without_values(Table record, std::size_t from) {
  for (Entry& entry : std::span(record).subspan(from)) entry.value = Value();
  return record;
}

double as_number(const Value& value) {
  if (const auto* flag = value.as<bool>()) return *flag ? 1 : 0;
  if (const auto* whole = value.as<std::int64_t>()) return static_cast<double>(*whole);
  return value.as<double>() != nullptr ? *value.as<double>() : not_a_number;
}

List to_list(std::span<const std::string> texts) { return {texts.begin(), texts.end()}; }

List to_pair(std::complex<double> number) { return {number.real(), number.imag()}; }

Value interval_records(const StableRange& range, double Threshold::* field, double scale) {
  if (range.searched_to == 0) return {};
  List records;
  for (const auto& [from, to] : range.intervals) {
    records.emplace_back(List{from.*field * scale, std::isinf(to.strength) ? infinity : to.*field * scale});
  }
  return records;
}

Table point_record(const Plan& plan, std::size_t point, std::span<const std::string> notes) {
  List all = to_list(plan.warnings);
  all.insert(all.end(), notes.begin(), notes.end());
  return {{"settings", swept_values(plan.sweep, point)}, {"notes", std::move(all)}};
}

Table run_record(const Plan& plan, std::size_t index, const SweepPoint& point, const PointResult& result) {
  const Table predicted = predicted_record(result, point.normalization);
  Table record = point_record(plan, index, run_notes(point, result));
  record.push_back({"network", network_record(point.network->network, result.spectrum.get())});
  record.push_back({"measured", measured_record(result, point.normalization)});
  record.push_back({"predicted", result.predicted ? predicted : without_values(predicted)});
  record.push_back({"verdict", std::string(to_string(result.judgement.verdict))});
  return record;
}

}  // namespace syncscape
