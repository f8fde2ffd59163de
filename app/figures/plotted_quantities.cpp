#include "app/figures/plotted_quantities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "app/results/quantities.hpp"

namespace syncscape::plot {
namespace {

/// Each compares a network with what it was before its transforms, which no result stores.
std::span<const Quantity> reduction_quantities() {
  static const std::array reductions{Quantity{"network", "spread_reduction", "reduction in σ (%)"},
                                     Quantity{"network", "eigenratio_reduction", "reduction in λ_n/λ_2 (%)"}};
  return reductions;
}

const Quantity& find_quantity(Command command, const std::string& name) {
  std::vector<std::string> names;
  for (const std::span<const Quantity> table :
       {quantities(), reduction_quantities().first(command == Command::network ? 2 : 0)}) {
    for (const Quantity& quantity : table) {
      const bool is_given =
          command == Command::run || (command == Command::network && quantity.group == "network");
      if (!is_given || quantity.label.empty() || !quantity.axes.empty()) continue;
      if (quantity.name == name) return quantity;
      names.emplace_back(quantity.name);
    }
  }
  throw InputError({"--quantity " + name}, "this command has no such quantity to draw",
                   names.empty() ? "Leave the option out." : suggest(name, names));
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

PlottedQuantity read_quantity(const Subject& subject, const Quantity& declared) {
  const bool is_of_network = declared.group == "network";
  const bool is_predicted = declared.group == "predicted";
  const std::string found = is_predicted ? fmt::format("measured_{}", declared.name) : declared.stored_name();
  const bool is_reduction = std::ranges::count(reduction_quantities(), declared.name, &Quantity::name) > 0;
  PlottedQuantity quantity{
      {std::string(declared.label), declared.scale == FigureScale::logarithmic},
      is_predicted ? "measured" : std::string(declared.group),
      is_of_network ? "at the least spread" : "predicted",
      is_reduction ? reductions(subject, declared.name) : subject.column(found),
      subject.column(found + "_se"),
      subject.column(declared.drawn_against.empty() ? fmt::format("predicted_{}", declared.name)
                                                    : std::string(declared.drawn_against))};
  quantity.axis.sign_matters = declared.scale == FigureScale::exponent;
  if (quantity.axis.sign_matters) quantity.axis.floor = subject.exponent_floor();
  if (quantity.axis.is_log) quantity.axis.floor = rounding_floor(quantity.theory);
  return quantity;
}

std::vector<std::string> telling_quantities(const Subject& subject) {
  const auto has = [&](const char* column) { return has_values(subject.column(column)); };
  if (subject.command == Command::network) {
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

void check_quantities(Command command, const Choice& choice) {
  for (const std::string& name : choice.quantities) find_quantity(command, name);
}

std::vector<PlottedQuantity> read_quantities(const Subject& subject, const Choice& choice) {
  std::vector<PlottedQuantity> quantities;
  for (const std::string& name : choice.quantities.empty() ? telling_quantities(subject) : choice.quantities)
    quantities.push_back(read_quantity(subject, find_quantity(subject.command, name)));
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
