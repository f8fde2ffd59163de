#include "app/scenario/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "app/scenario/network_settings.hpp"
#include "app/scenario/run_settings.hpp"
#include "app/scenario/toml_text.hpp"
#include "app/scenario/unit_settings.hpp"
#include "models/link_terms.hpp"

namespace syncscape {
namespace {

class Planner {
 public:
  Planner(const Scenario& scenario, Needs needs) : scenario_(scenario), needs_(needs), plan_{scenario.sweep} {
    const std::size_t points = count_points(scenario.sweep);
    for (std::size_t point = 0; point < points; ++point) add_point(settings_at(scenario, point));
    for (const auto& [path, value] : shared_) {
      if (value) plan_.filled_in.assign(path, *value);
    }
    // What the user wrote stays even where a sweep overrides a part of it.
    Settings own = scenario.settings;
    own.underlay(plan_.filled_in);
    plan_.filled_in = own;
    plan_.model_texts = units_.model_texts();
    warn_of_idle_keys();
  }

  Plan take() { return std::move(plan_); }

 private:
  void add_point(Settings settings) {
    Point& point = plan_.points.emplace_back();
    const auto is_set = [&](std::string_view key) { return settings.find(key) != nullptr; };
    if (needs_ != Needs::network) point.synchronous = point.simulation.unit = units_.read(settings);
    const bool lone = needs_ == Needs::dynamics && std::ranges::none_of(network_sources, is_set);
    if (needs_ != Needs::network && !lone) require_coupling(settings, *point.simulation.unit.model);
    if (needs_ != Needs::unit && !lone) {
      point.network = networks_.read(settings);
      point.simulation.network = {point.network, &point.network->network};
      for (const std::string& warning : point.network->warnings) warn(warning);
    }
    if (needs_ != Needs::network) point.simulation.seed = settings.count("seed");
    if (needs_ >= Needs::dynamics && !lone) read_dynamics(settings, point);
    if (needs_ == Needs::everything) runs_.read(settings, point);
    if (needs_ != Needs::network) {
      point.averaging = read_averaging(settings, point.simulation.unit.model->is_map);
      point.msf_limit = settings.number("measure.msf_limit");
    }
    if (needs_ == Needs::everything) read_output(settings, point);
    for (const auto& [path, value] : settings.values()) {
      if (settings.was_used(path)) share(path, value);
    }
    for (auto& [path, value] : shared_) {
      if (!settings.was_used(path)) value.reset();
    }
  }

  void read_output(Settings& settings, const Point& point) {
    plan_.stores_error = settings.flag("output.error");
    plan_.stores_states = settings.flag("output.states");
    if (point.simulation.sampling.interval == plan_.points.front().simulation.sampling.interval) return;
    throw InputError(settings.place("time.sample"),
                     "the points of this sweep have different sample intervals",
                     "Set time.sample in the scenario, so that they share one time axis.");
  }

  /// Keeps what this point's value has in common with those of all earlier ones.
  void share(const std::string& path, const Value& value) {
    std::optional<Value>& shared = shared_[path];
    if (plan_.points.size() == 1) shared = value;
    if (!shared || same_content(*shared, value)) return;
    if (find_key(path, {}).kind != KeyKind::by_name) return shared.reset();
    std::erase_if(std::get<Table>(shared->data), [&](const Entry& entry) {
      const Value* other = find_entry(*value.as<Table>(), entry.key);
      return other == nullptr || !same_content(*other, entry.value);
    });
  }

  void warn_of_idle_keys() {
    const Settings given = settings_at(scenario_, 0);
    for (const auto& [path, value] : given.values()) {
      const bool matters =
          needs_ == Needs::everything || (needs_ == Needs::network && path.starts_with("network."));
      if (!matters || shared_.contains(path)) continue;
      warn(fmt::format("{} ({}) has no effect with the other settings.", path, to_string(value.place)));
    }
  }

  void warn(const std::string& warning) {
    if (std::ranges::count(plan_.warnings, warning) == 0) plan_.warnings.push_back(warning);
  }

  const Scenario& scenario_;
  Needs needs_;
  Plan plan_;
  UnitReader units_;
  NetworkReader networks_;
  RunReader runs_;
  /// Every key that some point used, with its value if that is the same in all.
  std::map<std::string, std::optional<Value>> shared_;
};

}  // namespace

bool strength_shapes_orbit(const Point& point) {
  return !links_vanish(*point.simulation.unit.model, point.simulation.unit.parameters);
}

Plan make_plan(const Scenario& scenario, Needs needs) { return Planner(scenario, needs).take(); }

std::string describe_plan(const Plan& plan) {
  Table table = to_table(plan.filled_in);
  Table sweep;
  for (const SweepAxis& axis : plan.sweep) sweep.push_back({axis.path, axis.as_written});
  if (!sweep.empty()) table.push_back({"sweep", sweep});
  return to_toml(table);
}

}  // namespace syncscape
