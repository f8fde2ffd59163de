#include "app/scenario/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/scenario/toml_text.hpp"
#include "models/catalogue.hpp"
#include "support/archive.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

std::string describe(const Settings& settings, const Plan& plan) {
  Table table = to_table(settings);
  if (!plan.sweep.empty()) table.push_back({"sweep", sweep_table(plan)});
  return to_toml(table);
}

class Planner {
 public:
  Planner(const Scenario& scenario, const StudyRequest& request)
      : scenario_(scenario),
        needs_(needs_of(request.command)),
        plan_{.request = request,
              .distinct_arguments = distinct_arguments(request),
              .sweep = scenario.sweep,
              .points = {scenario, needs_},
              .given = scenario.settings} {
    for (std::size_t point = 0; point < plan_.points.size(); ++point) check_point(point);
    for (const auto& [path, value] : shared_) {
      if (value) plan_.filled_in.assign(path, *value);
    }
    // What the user wrote stays even where a sweep overrides a part of it.
    Settings own = scenario.settings;
    own.underlay(plan_.filled_in);
    plan_.filled_in = own;
    plan_.as_given = scenario.as_given.empty() ? describe(scenario.settings, plan_) : scenario.as_given;

    warn_of_idle_keys();
    note_files();
  }

  Plan take() { return std::move(plan_); }

 private:
  void check_point(std::size_t index) {
    throw_if_stopped();
    Settings settings = settings_at(scenario_, index);
    const SweepPoint point = plan_.points.read(index, settings);
    if (point.network) {
      for (const std::string& warning : point.network->warnings) warn(warning);
    }
    if (needs_ == Needs::everything) read_output(settings, point);
    if (plan_.request.command == Command::lyapunov) count_exponents(plan_.request, point.simulation);
    if (plan_.request.command == Command::msf) keep_network_file(settings);
    plan_.size.add(point, plan_.distinct_arguments.size());
    for (const auto& [path, value] : settings.values()) {
      if (settings.was_used(path)) share(path, value);
    }
    for (auto& [path, value] : shared_) {
      if (!settings.was_used(path)) value.reset();
    }
  }

  /// `msf` needs no network, but the figure of its result shows the eigenvalues.
  static void keep_network_file(const Settings& settings) try {
    const Value* file = settings.find("network.file");
    if (file != nullptr && !settings.files().files.contains(read_text(*file, "network.file")))
      settings.files().read(*file, "network");
  } catch (const InputError&) {
    return;  // only a figure is in want of it
  }

  void note_files() {
    const InputFiles& inputs = scenario_.settings.files();
    for (const auto& [name, model] : inputs.models) {
      if (find_file(model_catalogue(), name) == nullptr) plan_.file_checksums[name] = checksum(model.bytes);
    }
    for (const std::string& warning : inputs.warnings) warn(warning);
    for (const auto& [name, file] : inputs.files) plan_.file_checksums[name] = checksum(file.bytes);
  }

  void read_output(Settings& settings, const SweepPoint& point) {
    plan_.stores_error = settings.flag("output.error");
    plan_.stores_states = settings.flag("output.states");
    if (plan_.size.points == 0 || point.simulation.sampling.interval == plan_.size.longest.interval) return;
    throw InputError(settings.place("time.sample"),
                     "the points of this sweep have different sample intervals",
                     "Set time.sample in the scenario, so that they share one time axis.");
  }

  /// Keeps what this point's value has in common with those of all earlier ones.
  void share(const std::string& path, const Value& value) {
    std::optional<Value>& shared = shared_[path];
    if (plan_.size.points == 1) shared = value;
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
    constexpr std::size_t most_warnings = 100;
    if (plan_.warnings.size() < most_warnings && std::ranges::count(plan_.warnings, warning) == 0)
      plan_.warnings.push_back(warning);
  }

  const Scenario& scenario_;
  Needs needs_;
  Plan plan_;
  /// Every key that some point used, with its value if that is the same in all.
  std::map<std::string, std::optional<Value>> shared_;
};

}  // namespace

Plan make_plan(const Scenario& scenario, const StudyRequest& request) {
  return Planner(scenario, request).take();
}

Needs needs_of(Command command) {
  switch (command) {
    case Command::msf: return Needs::unit;
    case Command::lyapunov: return Needs::dynamics;
    case Command::network: return Needs::network;
    default: return Needs::everything;
  }
}

Table sweep_table(const Plan& plan) {
  Table sweep;
  for (const SweepAxis& axis : plan.sweep) sweep.push_back({axis.path, axis.as_written});
  return sweep;
}

std::string describe_plan(const Plan& plan) { return describe(plan.filled_in, plan); }

}  // namespace syncscape
