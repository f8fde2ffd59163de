#include "app/figures/plotted_quantities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "validation/prediction.hpp"

namespace syncscape::plot {
namespace {

enum class Scale : std::uint8_t { linear, logarithmic, exponent };
/// A reduction compares a network with what it was before its transforms, which no result stores.
enum class GivenBy : std::uint8_t { run, both, reduction };

struct Definition {
  std::string_view name;
  std::string_view label;
  Scale scale = Scale::linear;
  std::string_view theory;  ///< its column, if that is not predicted_NAME
  GivenBy given_by = GivenBy::run;
};

constexpr auto definitions = [] {
  using enum Scale;
  using enum GivenBy;
  return std::to_array<Definition>({
      {"exponent", "transverse exponent", exponent},
      {"decay_slope", "slope of ln σ_x", exponent, "predicted_exponent"},
      {"error", "RMS error σ_x", logarithmic},
      {"final_error", "final error σ_x", logarithmic},
      {"peak_gain", "peak gain", logarithmic},
      {"sync_time", "time to synchronize"},
      {"synchronized_fraction", "share of runs synchronized"},
      {"diverged", "runs diverged"},
      {"order_parameter", "order parameter"},
      {"frequency_spread", "frequency spread"},
      {"error_function", "error function Ω/σ_μ", logarithmic},
      {"worst_error", "worst error Ω", logarithmic},
      {"least_error_strength", "strength of least error"},
      {"best_strength", "best strength"},
      {"best_exponent", "exponent at the best strength", exponent},
      {"cost", "coupling cost K"},
      {"spread", "spread σ", linear, "network_min_spread", both},
      {"eigenratio", "eigenratio λ_n/λ_2", linear, "", both},
      {"relative_cost", "cost K/K_2", linear, "network_landscape_cost", both},
      {"largest_jordan_block", "largest Jordan block", linear, "", both},
      {"links", "links", linear, "", both},
      {"spread_reduction", "reduction in σ (%)", linear, "", reduction},
      {"eigenratio_reduction", "reduction in λ_n/λ_2 (%)", linear, "", reduction},
  });
}();

const Definition& find_definition(Origin origin, const std::string& name) {
  std::vector<std::string> names;
  for (const Definition& definition : definitions) {
    if (definition.given_by == (origin == Origin::run ? GivenBy::reduction : GivenBy::run)) continue;
    if (definition.name == name) return definition;
    names.emplace_back(definition.name);
  }
  throw InputError({"--quantity " + name}, "this command has no such quantity to draw", suggest(name, names));
}

std::vector<double> reductions(const Subject& subject, std::string_view name) {
  const std::string field(name.substr(0, name.rfind('_')));
  std::vector<double> values = subject.column("network_" + field);
  std::ranges::transform(
      values, subject.column("before_" + field), values.begin(),
      [](double after, double before) { return before > 0 ? 100 * (1 - after / before) : not_a_number; });
  return values;
}

/// An error that is only rounding would squeeze all others into a corner of a logarithmic axis.
double rounding_floor(std::vector<double> predicted) {
  std::erase_if(predicted, [](double value) { return !(value > 0 && std::isfinite(value)); });
  if (predicted.empty()) return -infinity;
  std::ranges::sort(predicted);
  return 1e-7 * predicted[predicted.size() / 2];
}

PlottedQuantity read_quantity(const Subject& subject, const Definition& definition) {
  const bool is_of_network = definition.given_by != GivenBy::run;
  const std::string found = fmt::format("{}_{}", is_of_network ? "network" : "measured", definition.name);
  PlottedQuantity quantity{
      {std::string(definition.label), definition.scale == Scale::logarithmic},
      is_of_network ? "network" : "measured",
      is_of_network ? "at the least spread" : "predicted",
      definition.given_by == GivenBy::reduction ? reductions(subject, definition.name)
                                                : subject.column(found),
      subject.column(found + "_se"),
      subject.column(definition.theory.empty() ? fmt::format("predicted_{}", definition.name)
                                               : std::string(definition.theory))};
  quantity.axis.sign_matters = definition.scale == Scale::exponent;
  if (quantity.axis.sign_matters) quantity.axis.floor = superstable_exponent;
  if (quantity.axis.is_log) quantity.axis.floor = rounding_floor(quantity.theory);
  return quantity;
}

std::vector<std::string> telling_quantities(const Subject& subject) {
  const auto has = [&](const char* column) { return has_values(subject.column(column)); };
  if (subject.origin == Origin::network) {
    std::vector<std::string> names{"spread"};
    if (has("network_eigenratio")) names.emplace_back("eigenratio");
    return names;
  }
  std::vector<std::string> names;
  if (has("measured_exponent") || has("predicted_exponent")) names.emplace_back("exponent");
  if (names.empty() || has("predicted_error")) names.emplace_back("error");
  if (has("measured_frequency_spread")) names.emplace_back("order_parameter");
  return names;
}

}  // namespace

void check_quantities(Origin origin, const Choice& choice) {
  for (const std::string& name : choice.quantities) find_definition(origin, name);
}

std::vector<PlottedQuantity> read_quantities(const Subject& subject, const Choice& choice) {
  std::vector<PlottedQuantity> quantities;
  for (const std::string& name : choice.quantities.empty() ? telling_quantities(subject) : choice.quantities)
    quantities.push_back(read_quantity(subject, find_definition(subject.origin, name)));
  return quantities;
}

bool has_values(std::span<const double> values) {
  return !std::ranges::all_of(values, [](double value) { return std::isnan(value); });
}

double mean_at(std::span<const double> values, std::span<const std::size_t> points) {
  RunningMean mean;
  for (const std::size_t point : points) {
    if (std::isfinite(values[point])) mean.add(values[point]);
  }
  return mean.count() > 0 ? mean.mean() : values[points.front()];
}

}  // namespace syncscape::plot
