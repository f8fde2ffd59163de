#include "app/scenario/scenario.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "app/scenario/toml_text.hpp"
#include "models/catalogue.hpp"
#include "support/text.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

/// Naming another model, coupling or network drops the file's own.
void drop_rivals(Settings& settings, std::string_view path) {
  if (std::ranges::count(network_sources, path) > 0) {
    for (const std::string_view source : network_sources) settings.erase(source);
  }
  if (path == "unit.model") settings.erase("unit.equations");
  if (path.starts_with("coupling.signal")) settings.erase("coupling.link");
  if (path.starts_with("coupling.link")) settings.erase("coupling.signal");
}

void drop_rivals_of_entries(Settings& settings, std::string_view section, const Value& value) {
  if (!is_section(section) || value.as<Table>() == nullptr) return;
  for (const Entry& entry : *value.as<Table>())
    drop_rivals(settings, fmt::format("{}.{}", section, entry.key));
}

/// Sets a key over what the file said.
void assign_over(Settings& settings, std::string_view path, const Value& value) {
  drop_rivals(settings, path);
  if (path == "network") drop_rivals_of_entries(settings, path, value);
  settings.assign(path, value);
}

Scenario shorthand(const std::string& subject, std::string_view key) {
  Scenario scenario{Settings({subject})};
  Value value = subject;
  value.place = {subject};
  scenario.settings.assign(key, value);
  return scenario;
}

/// A TOML value, a number as people type it (.5), or else the text itself.
Value parse_argument(std::string_view text, const Place& place) {
  if (std::optional<Value> value = parse_toml_value(text, place)) return *value;
  if (text.starts_with('[') || text.starts_with('{')) {
    throw InputError(
        place, "the value is not valid TOML",
        R"(Quote the whole argument for the shell, and the text within it, as in 'coupling.signal={x="y"}'.)");
  }
  const std::optional<double> number = parse_number(text);
  Value value = number ? Value(*number) : Value(std::string(text));
  value.place = place;
  return value;
}

/// Whether giving `path` this value settles `key`.
bool settles(const std::string& path, const Value& value, const std::string& key) {
  if (key == path) return true;
  if (!lies_in(key, path)) return false;
  const Table* table = value.as<Table>();
  return table == nullptr || std::ranges::any_of(*table, [&](const Entry& entry) {
           return settles(fmt::format("{}.{}", path, entry.key), entry.value, key);
         });
}

/// A sweep would silently undo a --set, so it gives way where it can.
void stop_sweeping(Scenario& scenario, const std::string& path, const Value& value) {
  if (std::erase_if(scenario.sweep, [&](const SweepAxis& axis) { return settles(path, value, axis.path); }) >
      0)
    scenario.stored_network = nullptr;
  for (const SweepAxis& axis : scenario.sweep) {
    for (std::size_t k = 0; lies_in(path, axis.path) && k < axis.size(); ++k) {
      if (!settles(axis.path, axis[k], path)) continue;
      throw InputError(value.place, fmt::format("the sweep of {} sets this too", axis.path),
                       fmt::format("Set {} as a whole, or change the sweep.", axis.path));
    }
  }
}

void override_key(Scenario& scenario, const std::string& path, const Value& value) {
  const auto shapes_networks = [&](std::string_view key) {
    return key == path || lies_in(path, key) || lies_in(key, path);
  };
  if (std::ranges::any_of(std::array{"sweep", "network", "seed", "unit.model"}, shapes_networks))
    scenario.stored_network = nullptr;
  scenario.settings.files().prefer_disk(value);
  if (path == "sweep" || path.starts_with("sweep.")) {
    return add_axes(scenario.sweep, path.substr(std::min<std::size_t>(path.size(), 6)), value);
  }
  assign_over(scenario.settings, path, value);
  stop_sweeping(scenario, path, value);
}

}  // namespace

Scenario load_subject(const std::string& subject, OtherFiles other_files) {
  const std::filesystem::path path(subject);
  std::error_code unreadable;
  if (!std::filesystem::exists(path, unreadable) || std::filesystem::is_directory(path, unreadable)) {
    std::vector<std::string> names = choices_of(find_key("network.generator", {}));
    if (find_file(model_catalogue(), subject) != nullptr) return shorthand(subject, "unit.model");
    if (std::ranges::find(names, subject) != names.end()) return shorthand(subject, "network.generator");
    if (!path.has_extension() && !path.has_parent_path()) {
      if (other_files == OtherFiles::scenarios) names = file_names(model_catalogue());
      throw InputError({subject}, "there is no file, model or generator of this name",
                       suggest(subject, names));
    }
  }
  if (other_files == OtherFiles::networks && lower_case(path.extension().string()) != ".toml") {
    return shorthand(subject, "network.file");
  }
  return parse_scenario(read_text_file(subject, "scenario", {}), subject);
}

Scenario parse_scenario(std::string_view text, const std::string& path) {
  const std::filesystem::path file(path);
  Scenario scenario{Settings({path})};
  for (const auto& [written, value] : parse_toml(text, path, file.parent_path().string())) {
    // [Network] is [network]. Deeper keys can be a user's own names, in which case matters.
    const std::string key = lower_case(written);
    if (key == "sweep") {
      add_axes(scenario.sweep, "", value);
    } else {
      scenario.settings.assign(key, value);
    }
  }
  return scenario;
}

void apply_override(Scenario& scenario, const std::string& assignment) {
  const Place place{"--set " + assignment};
  const std::string text = decode_text(assignment, place);
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw InputError(place, "there is no value", "Write KEY=VALUE, as in --set coupling.strength=0.5.");
  }
  const std::string path = replace_all(trim(std::string_view(text).substr(0, equals)), "\"", "");
  override_key(scenario, path, parse_argument(trim(std::string_view(text).substr(equals + 1)), place));
}

void apply_keyword(Scenario& scenario, const std::string& path, const Value& value) {
  drop_rivals_of_entries(scenario.settings, path, value);
  override_key(scenario, path, value);
}

Settings settings_at(const Scenario& scenario, std::size_t point) {
  Settings settings = scenario.settings;
  for (const auto& [path, value] : swept_values(scenario.sweep, point)) assign_over(settings, path, value);
  return settings;
}

}  // namespace syncscape
