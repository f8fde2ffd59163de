#include "app/scenario/unit_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <set>

#include "app/scenario/parameter_settings.hpp"
#include "app/scenario/scenario.hpp"
#include "app/scenario/toml_text.hpp"
#include "models/catalogue.hpp"
#include "support/text_file.hpp"

namespace syncscape {
namespace {

void read_signal(const Value& signal, ModelSource& source) {
  if (const auto* word = signal.as<std::string>()) {
    if (*word == "all") {
      source.implied_signal = ImpliedSignal::state;
    } else {
      source.signals.push_back({*word, {*word, signal.place}});
    }
    return;
  }
  const Table* table = signal.as<Table>();
  if (table == nullptr || table->empty()) {
    refuse(signal, "coupling.signal", R"(a table of expressions, a variable's name or "all")",
           R"(Write it as in signal = { x = "x" }.)");
  }
  for (const auto& [variable, expression] : *table) {
    source.signals.push_back({variable, {read_text(expression, "a signal"), expression.place}});
  }
}

/// Returns text that tells one such coupling from another.
std::string read_coupling(Settings& settings, ModelSource& source) {
  const Value* signal = settings.use_if_set("coupling.signal");
  const Value* link = settings.use_if_set("coupling.link");
  if (signal != nullptr && link != nullptr) {
    throw InputError(link->place, "coupling.signal and coupling.link are both given", "Keep one of them.");
  }
  if (signal != nullptr) read_signal(*signal, source);
  if (link == nullptr) return signal != nullptr ? to_inline_toml(*signal) : "";
  for (const auto& [variable, expression] :
       read_table(*link, "coupling.link", R"toml({ theta = "sin(theta_j - theta_i)" })toml")) {
    source.links.push_back({variable, {read_text(expression, "a link"), expression.place}});
  }
  return "link " + to_inline_toml(*link);
}

/// The same for the circles.
std::string read_periods(Settings& settings, ModelSource& source) {
  const Value* periods = settings.use_if_set("unit.period");
  if (periods == nullptr) return "";
  for (const auto& [variable, period] : *periods->as<Table>()) {
    const std::string name = "unit.period." + variable;
    if (read_number(period, name) <= 0) refuse(period, name, "positive", "Give the length of the circle.");
    source.periods.push_back({variable, read_number(period, name), period.place});
  }
  source.wraps = settings.flag("coupling.wrap");
  return fmt::format("{}{}", to_inline_toml(*periods), source.wraps);
}

/// A parameter that the user set and nothing uses is most likely misspelt.
void refuse_unused(const Model& model, const Value* own_parameters) {
  if (own_parameters == nullptr) return;
  const std::set<std::string> unused(model.unused_parameters.begin(), model.unused_parameters.end());
  for (const auto& [name, value] : *own_parameters->as<Table>()) {
    if (!unused.contains(name)) continue;
    std::vector<std::string> used = model.parameters;
    std::erase_if(used, [&](const std::string& other) { return unused.contains(other); });
    throw InputError(value.place, fmt::format("the equations have no parameter '{}'", name),
                     suggest(name, used));
  }
}

std::vector<std::array<double, 2>> read_box(Settings& settings, const Model& model) {
  const Table given = *settings.use("initial.box").as<Table>();
  require_known_keys(given, "initial.box", model.variables);
  std::map<std::string_view, const Value*> sides;
  for (const auto& [variable, side] : given) sides[variable] = &side;
  Table defaults;
  std::vector<std::array<double, 2>> box;
  for (const std::string& variable : model.variables) {
    const std::string name = "initial.box." + variable;
    const Value* side = sides[variable];
    if (side == nullptr) defaults.push_back({variable, List{0, 1}});
    const std::vector<double> ends = side == nullptr
                                         ? std::vector<double>{0, 1}
                                         : read_numbers(*side, name, 2, "the lowest and the highest value");
    if (side != nullptr && ends[0] > ends[1])
      throw InputError(side->place, name + " runs backwards", "Give the lower end first.");
    box.push_back({ends[0], ends[1]});
  }
  settings.assign("initial.box", defaults);
  return box;
}

InputFiles::File read_model_file(const Value& name) {
  const std::string& given = read_text(name, "unit.model");
  if (const EmbeddedFile* file = find_file(model_catalogue(), given))
    return {"model " + given, std::string(file->text)};
  const std::string path = read_path(name, "unit.model");
  std::error_code unreadable;
  if (given.find_first_of("./") == std::string::npos && !std::filesystem::exists(path, unreadable)) {
    throw InputError(name.place, fmt::format("there is no model '{}', in the catalogue or as a file", given),
                     suggest(given, file_names(model_catalogue())));
  }
  return {path, read_text_file(path, "model", name.place)};
}

}  // namespace

const Settings& UnitReader::model_defaults(const Value& name, InputFiles& files) {
  const std::string& given = read_text(name, "unit.model");
  if (const auto known = defaults_.find(given); known != defaults_.end()) return known->second;
  if (!files.models.contains(given)) files.models.emplace(given, read_model_file(name));
  Scenario model = parse_scenario(files.models[given].bytes, files.models[given].path);
  if (!model.sweep.empty() || model.settings.find("unit.model") != nullptr) {
    throw InputError(
        model.sweep.empty() ? model.settings.place("unit.model") : model.sweep[0].as_written.place,
        "a model file cannot hold a sweep or name another model",
        "Give its equations here, and sweep in the scenario.");
  }
  return defaults_[given] = std::move(model.settings);
}

std::shared_ptr<const Model> UnitReader::read_model(Settings& settings) {
  const Value& equations = settings.use("unit.equations");
  ModelSource source{{read_text(equations, "unit.equations"), equations.place}};
  std::string definition = source.equations.text;
  for (const Entry& parameter : *settings.use("unit.parameters").as<Table>()) {
    source.parameters.push_back(parameter.key);
    definition += "\n" + parameter.key;
  }
  definition += "\n" + read_coupling(settings, source);
  definition += "\n" + read_periods(settings, source);
  std::shared_ptr<const Model>& model = models_[definition];
  if (!model) model = std::make_shared<Model>(parse_model(source));
  return model;
}

void UnitReader::add_model_defaults(Settings& settings) {
  const Value* name = settings.use_if_set("unit.model");
  if (name == nullptr) return;
  Settings defaults = model_defaults(*name, settings.files());
  // A scenario's own network replaces the model's, whatever its kind.
  if (std::ranges::any_of(network_sources,
                          [&](std::string_view key) { return settings.find(key) != nullptr; })) {
    for (const std::string_view key : network_sources) defaults.erase(key);
  }
  if (settings.find("coupling.signal") != nullptr) defaults.erase("coupling.link");
  if (settings.find("coupling.link") != nullptr) defaults.erase("coupling.signal");
  settings.underlay(defaults);
}

std::vector<std::string> UnitReader::unused_parameters(Settings settings) {
  add_model_defaults(settings);
  if (settings.find("unit.equations") == nullptr) return {};
  return read_model(settings)->unused_parameters;
}

Unit UnitReader::read(Settings& settings) {
  const Settings own = settings.section("unit");
  add_model_defaults(settings);
  if (settings.find("unit.equations") == nullptr) {
    throw InputError(
        settings.place("unit.model"), "no unit is given",
        R"(Set model = "rossler" under [unit], or give equations there. 'syncscape models' lists the catalogue.)");
  }
  Unit unit{read_model(settings)};
  const Model& model = *unit.model;

  const std::set<std::string> unused(model.unused_parameters.begin(), model.unused_parameters.end());
  Table used;
  for (const Entry& parameter : *settings.use("unit.parameters").as<Table>()) {
    unit.parameters.push_back(read_mean(parameter, settings.files()));
    if (!unused.contains(parameter.key)) used.push_back(parameter);
  }
  refuse_unused(model, own.find("unit.parameters"));
  settings.erase("unit.parameters");
  settings.assign("unit.parameters", used);
  unit.box = read_box(settings, model);
  unit.transient = read_time(settings, "time.transient", model.is_map);
  unit.dither = model.is_map && settings.flag("unit.dither");
  return unit;
}

void require_coupling(const Settings& settings, const Model& model) {
  if (model.couplings().empty()) {
    throw InputError(settings.place("unit.equations"), "nothing says how these units are coupled",
                     fmt::format(R"(Set signal = {{ {0} = "{0}" }} or signal = "all" under [coupling].)",
                                 model.variables[0]));
  }
}

double read_time(Settings& settings, std::string_view path, bool is_map, const Value& fallback) {
  const double time = settings.number(path, fallback);
  if (is_map && time != std::floor(time))
    refuse(settings.use(path), path, "a whole number for a map", "Give it as a number of steps.");
  if (time > 1e15) refuse(settings.use(path), path, "at most 1e15", "Choose a shorter time.");
  return time;
}

Averaging read_averaging(Settings& settings, bool is_map) {
  Averaging averaging{.time = read_time(settings, "measure.averaging_time", is_map),
                      .seed = settings.count("seed")};
  if (is_map) return averaging;
  averaging.tolerance = settings.number("measure.tolerance");
  if (settings.find("time.max_step") != nullptr) averaging.max_step = settings.number("time.max_step");
  return averaging;
}

}  // namespace syncscape
