#include "app/results/quantities.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/results/records.hpp"

namespace syncscape {
namespace {

using From = const QuantitySources&;

template <auto member>
Value of_runs(From from) {
  return from.result->measured.*member;
}

/// Null without a spectrum.
template <auto member>
Value of_spectrum(From from) {
  return from.spectrum != nullptr ? Value(from.spectrum->*member) : Value();
}

template <auto member>
Value of_figures(From from) {
  return from.spectrum != nullptr ? Value(from.figures.*member) : Value();
}

Value eigenvalue_pairs(From from) {
  if (from.spectrum == nullptr) return {};
  List pairs;
  for (const std::complex<double> value : from.spectrum->eigenvalues) pairs.emplace_back(to_pair(value));
  return pairs;
}

/// 0 if it is not known.
std::size_t jordan_block(From from) {
  return from.spectrum != nullptr ? from.spectrum->largest_jordan_block.value_or(0) : 0;
}

Value can_synchronize(From from) {
  if (from.spectrum != nullptr) return from.figures.can_synchronize;
  const std::optional<bool> by_links = can_synchronize_by_links(from.network);
  return by_links ? Value(*by_links) : Value();
}

Predicted prediction(From from) { return from.result->theory.predicted.value_or(Predicted()); }

template <bool Predicted::* flag>
Value if_predicted(From from) {
  return std::isnan(prediction(from).exponent.value) ? Value() : Value(prediction(from).*flag);
}

template <double Threshold::* field>
Value measured_intervals(From from) {
  return interval_records(from.result->measured_range, field, from.point->normalization);
}

template <double Threshold::* field>
Value predicted_intervals(From from) {
  return interval_records(prediction(from).range, field, from.point->normalization);
}

Value fitted_step(From from) {
  const Simulation& simulation = from.point->simulation;
  const bool is_fixed = !simulation.unit.model->is_map && !simulation.stepping.method->is_adaptive;
  return is_fixed ? simulation.stepping.step : not_a_number;
}

/// Null if there are none.
Value number_list(std::span<const double> numbers) {
  return numbers.empty() ? Value() : Value(List(numbers.begin(), numbers.end()));
}

Value fitted_spreads(From from) {
  const Simulation& simulation = from.point->simulation;
  const Initial& initial = simulation.initial;
  if (!simulation.network || initial.independent || !initial.state.empty()) return {};
  return number_list(initial.fitted_spreads.empty()
                         ? std::vector(simulation.unit.model->dimension(), initial.spread)
                         : initial.fitted_spreads);
}

std::vector<Quantity> declare_quantities() {
  using enum FigureScale;
  constexpr int own = Quantity::not_listed;
  const std::vector<std::string> intervals{"interval", "end"};
  // clang-format off
  return {
    {"network", "nodes", "", [](From from) -> Value { return from.network.nodes(); }},
    {"network", "links", "links", [](From from) -> Value { return from.network.links(); }, own},
    {"network", "total_weight", "", [](From from) -> Value { return total_weight(from.network); }},
    {.group = "network", .name = "eigenvalues", .find = eigenvalue_pairs, .axes = {"mode", "part"}},
    {"network", "partial", "", of_spectrum<&Spectrum::partial>},
    {"network", "exact", "", of_spectrum<&Spectrum::exact>},
    {"network", "spread", "spread σ", of_figures<&Synchronizability::spread>, own, linear, "network_min_spread"},
    {"network", "min_spread", "", of_figures<&Synchronizability::min_spread>},
    {"network", "eigenratio", "eigenratio λ_n/λ_2", of_figures<&Synchronizability::eigenratio>, own},
    {"network", "relative_cost", "cost K/K_2", of_figures<&Synchronizability::relative_cost>, own, linear,
     "network_landscape_cost"},
    {"network", "landscape_cost", "", of_figures<&Synchronizability::landscape_cost>},
    {"network", "optimal", "", [](From from) { return from.figures.optimal ? Value(*from.figures.optimal) : Value(); }},
    {"network", "diagonalizable", "",
     [](From from) { return jordan_block(from) > 0 ? Value(jordan_block(from) == 1) : Value(); }},
    {"network", "largest_jordan_block", "largest Jordan block",
     [](From from) { return jordan_block(from) > 0 ? Value(jordan_block(from)) : Value(); }, own},
    {"network", "can_synchronize", "", can_synchronize},

    {"measured", "exponent", "transverse exponent",
     [](From from) -> Value { return from.result->measured.exponent.value; }, own, exponent},
    {"measured", "exponent_se", "", [](From from) -> Value { return from.result->measured.exponent.se; }},
    {"measured", "decay_slope", "slope of ln σ_x", of_runs<&Measured::decay_slope>, own, exponent, "predicted_exponent"},
    {"measured", "error", "RMS error σ_x", of_runs<&Measured::error>, own, logarithmic},
    {"measured", "error_se", "", of_runs<&Measured::error_se>},
    {"measured", "final_error", "final error σ_x", of_runs<&Measured::final_error>, own, logarithmic},
    {"measured", "peak_gain", "peak gain", of_runs<&Measured::peak_gain>, own, logarithmic},
    {"measured", "sync_time", "time to synchronize", of_runs<&Measured::sync_time>, own},
    {"measured", "synchronized_fraction", "share of runs synchronized", of_runs<&Measured::synchronized_fraction>, own},
    {"measured", "synchronized_fraction_low", "",
     [](From from) -> Value { return from.result->measured.synchronized_interval[0]; }},
    {"measured", "synchronized_fraction_high", "",
     [](From from) -> Value { return from.result->measured.synchronized_interval[1]; }},
    {"measured", "diverged", "runs diverged", of_runs<&Measured::diverged>, own},
    {"measured", "undecided", "runs undecided", of_runs<&Measured::undecided>, own},
    {.group = "measured", .name = "order_parameter", .label = "order parameter", .digits = 6},
    {"measured", "frequency_spread", "frequency spread"},
    {.group = "measured", .name = "stable_strengths", .find = measured_intervals<&Threshold::strength>, .axes = intervals},
    {.group = "measured", .name = "stable_strengths_se", .find = measured_intervals<&Threshold::se>, .axes = intervals},
    {.group = "measured", .name = "searched", .find = [](From from) {
       return searched_record(from.result->measured_range, from.point->normalization);
     }, .axes = {"end"}},

    {"predicted", "exponent", "", [](From from) -> Value { return prediction(from).exponent.value; }},
    {"predicted", "exponent_se", "", [](From from) -> Value { return prediction(from).exponent.se; }},
    {"predicted", "stable", "", if_predicted<&Predicted::stable>},
    {"predicted", "superstable", "", if_predicted<&Predicted::superstable>},
    {.group = "predicted", .name = "stable_strengths", .find = predicted_intervals<&Threshold::strength>, .axes = intervals},
    {.group = "predicted", .name = "stable_strengths_se", .find = predicted_intervals<&Threshold::se>, .axes = intervals},
    {.group = "predicted", .name = "searched", .find = [](From from) {
       return searched_record(prediction(from).range, from.point->normalization);
     }, .axes = {"end"}},
    {.group = "predicted", .name = "limiting_eigenvalue", .find = [](From from) {
       const std::complex<double> eigenvalue = prediction(from).limiting_eigenvalue;
       return std::isnan(eigenvalue.real()) ? Value() : Value(to_pair(eigenvalue));
     }, .axes = {"part"}},
    {"predicted", "best_strength", "best strength",
     [](From from) -> Value { return prediction(from).range.best_strength * from.point->normalization; }, own},
    {"predicted", "best_exponent", "exponent at the best strength",
     [](From from) -> Value { return prediction(from).range.best_exponent; }, own, exponent},
    {"predicted", "cost", "coupling cost K", [](From from) -> Value { return prediction(from).cost; }, own},
    {"predicted", "error", "", [](From from) -> Value { return from.result->predicted_error.rms; }},
    {"predicted", "error_se", "", [](From from) -> Value { return from.result->predicted_error.se; }},
    {"predicted", "error_function", "error function Ω/σ_μ", nullptr, own, logarithmic},
    {"predicted", "worst_error", "worst error Ω", nullptr, 6, logarithmic},
    {"predicted", "least_error_strength", "strength of least error", [](From from) -> Value {
       return find_number(from.result->theory.numbers, "least_error_strength") * from.point->normalization;
     }},

    {"fitted", "transient", "", [](From from) -> Value { return from.point->simulation.unit.transient; }},
    {"fitted", "averaging_time", "", [](From from) -> Value { return from.point->averaging.time; }},
    {"fitted", "msf_limit", "",
     [](From from) -> Value { return from.point->msf_limit > 0 ? from.point->msf_limit : not_a_number; }},
    {"fitted", "step", "", fitted_step},
    {"fitted", "max_step", "",
     [](From from) -> Value { return std::isinf(from.point->averaging.max_step) ? not_a_number : from.point->averaging.max_step; }},
    {.group = "fitted", .name = "spread", .find = fitted_spreads, .axes = {"component"}},
    {"fitted", "sync_level", "",
     [](From from) -> Value { return from.result != nullptr ? from.point->simulation.sync_level : not_a_number; }},
    {.group = "fitted", .name = "sync_sizes",
     .find = [](From from) { return number_list(from.point->simulation.sync_sizes); }, .axes = {"component"}},
  };
  // clang-format on
}

}  // namespace

Value Quantity::value(const QuantitySources& from) const {
  if (find != nullptr) return find(from);
  return find_number(group == "measured" ? from.result->measured.observed : from.result->theory.numbers,
                     name);
}

std::string Quantity::stored_name() const { return fmt::format("{}_{}", group, name); }

std::span<const Quantity> quantities() {
  static const std::vector<Quantity> table = declare_quantities();
  return table;
}

std::vector<std::string> quantity_groups() {
  std::vector<std::string> groups;
  for (const Quantity& quantity : quantities()) {
    if (std::ranges::count(groups, quantity.group) == 0) groups.emplace_back(quantity.group);
  }
  return groups;
}

Entry fitted_group(const SweepPoint& point) {
  return {"fitted", group_record("fitted", {.network = {}, .spectrum = nullptr, .point = &point})};
}

Table group_record(std::string_view group, const QuantitySources& from) {
  Table record;
  for (const Quantity& quantity : quantities()) {
    if (quantity.group == group) record.push_back({std::string(quantity.name), quantity.value(from)});
  }
  return record;
}

}  // namespace syncscape
