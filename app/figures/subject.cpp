#include "app/figures/subject.hpp"

#include <algorithm>

#include "app/results/records.hpp"
#include "app/results/stored_study.hpp"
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

void Subject::add_grid_values(std::size_t point, std::span<const Exponent> values) {
  constexpr std::size_t most_kept = 1'000'000;
  if (!grid.empty() && grid_values.size() * grid.size() < most_kept)
    grid_values[point].assign(values.end() - std::ssize(grid), values.end());
}

Subject subject_of(const Plan& plan, Origin origin, int threads) {
  Subject subject{origin,        plan.sweep, plan.points, threads, plan.stores_error, plan.stores_states,
                  plan.size.runs};
  if (origin != Origin::msf) return subject;
  // `msf` reads only the unit, but its figure also shows where the scenario's network lies.
  const Scenario scenario{plan.given, plan.sweep};
  if (settings_at(scenario, 0).find("coupling.strength") != nullptr)
    subject.points = {scenario, Needs::dynamics};
  return subject;
}

Subject subject_of(const ResultReader& result, int threads) {
  const Scenario scenario = stored_scenario(result.path());
  return {Origin::run,
          scenario.sweep,
          {scenario, Needs::dynamics},
          threads,
          result.has("error"),
          result.has("state"),
          result.has("run") ? result.shape("run")[0] : 0,
          &result};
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
