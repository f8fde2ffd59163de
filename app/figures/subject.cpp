#include "app/figures/subject.hpp"

#include <algorithm>

#include "app/results/records.hpp"
#include "app/store/stored_study.hpp"
#include "support/text.hpp"

namespace syncscape::plot {

std::vector<double> Subject::column(const std::string& name) const {
  if (result != nullptr && result->has(name)) return result->numbers(name, {0}, {points.size()});
  const auto found = columns.find(name);
  std::vector<double> values = found != columns.end() ? found->second : std::vector<double>();
  values.resize(points.size(), not_a_number);
  return values;
}

void Subject::add_network(const Table& record, const std::string& prefix) {
  const std::size_t point = columns["network_nodes"].size() - (prefix == "network_" ? 0 : 1);
  for (const auto& [field, value] : record) {
    if (const auto* before = value.as<Table>()) add_network(*before, "before_");
    if (!value.is_number()) continue;
    std::vector<double>& values = columns[prefix + field];
    values.resize(point, not_a_number);
    values.push_back(as_number(value));
  }
}

std::vector<double> Subject::stored_row(const std::string& name, std::size_t point) const {
  Result::Shape count = result->shape(name);
  count[0] = 1;
  return result->numbers(name, {point}, count);
}

double Subject::exponent_floor() const {
  return points[0].simulation.unit.model->is_map ? superstable_exponent : -infinity;
}

Spectra Subject::spectra_at(std::size_t point) const {
  const std::shared_ptr<const LoadedNetwork> loaded = points[point].network;
  if (result == nullptr || !result->has("network_eigenvalues") || loaded->before) return (*spectra)(loaded);
  Spectrum stored{.exact = stored_row("network_exact", point)[0] == 1,
                  .partial = stored_row("network_partial", point)[0] == 1};
  const std::vector<double> parts = stored_row("network_eigenvalues", point);
  for (std::size_t k = 0; k + 1 < parts.size() && !std::isnan(parts[k]); k += 2)
    stored.eigenvalues.emplace_back(parts[k], parts[k + 1]);
  return stored.eigenvalues.empty() ? (*spectra)(loaded) : Spectra{std::move(stored)};
}

namespace {

/// `msf` reads only the unit, but its figure also shows where the scenario's network lies.
bool shows_network(const Scenario& scenario) {
  return settings_at(scenario, 0).find("coupling.strength") != nullptr;
}

}  // namespace

Subject subject_of(const Plan& plan, int threads) {
  const StudyRequest& request = plan.request;
  Subject subject{request.command,   plan.sweep,         plan.points,    threads,
                  plan.stores_error, plan.stores_states, plan.size.runs, request.grid()};
  const Scenario scenario{plan.given, plan.sweep};
  if (request.command == Command::msf && shows_network(scenario))
    subject.points = {scenario, Needs::dynamics};
  return subject;
}

Subject subject_of(const std::shared_ptr<const Result>& result, int threads) {
  const Scenario scenario = stored_scenario(result);
  const StudyRequest request = stored_request(*result);
  const Command command = request.command;
  const bool is_lone = command == Command::msf && !shows_network(scenario);
  const Needs needs = command == Command::network ? Needs::network : is_lone ? Needs::unit : Needs::dynamics;
  Subject subject{.command = command,
                  .sweep = scenario.sweep,
                  .points = {scenario, needs},
                  .threads = threads,
                  .has_errors = result->has("error"),
                  .has_states = result->has("state"),
                  .runs = result->has("run") ? result->shape("run")[0] : 0,
                  .result = result.get()};
  subject.grid = request.grid();
  return subject;
}

std::pair<double, double> chosen_times(const Choice& choice) {
  if (choice.time.empty()) return {0, infinity};
  const std::vector<std::string_view> ends = split(choice.time, ':');
  const auto end = [&](std::size_t k, double open) {
    return ends.size() != 2  ? not_a_number
           : ends[k].empty() ? open
                             : parse_number(ends[k]).value_or(not_a_number);
  };
  if (end(0, 0) < end(1, infinity)) return {end(0, 0), end(1, infinity)};
  throw InputError({"--time " + choice.time}, "this is not a stretch of time", "Write FROM:TO, as in 0:100.");
}

}  // namespace syncscape::plot
