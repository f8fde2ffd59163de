#include "app/scenario/run_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "app/scenario/network/given_network.hpp"
#include "app/scenario/network/network_settings.hpp"
#include "app/scenario/parameter_settings.hpp"
#include "app/scenario/unit_settings.hpp"
#include "models/link_terms.hpp"
#include "sim/runs/synchronous_state.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

void read_strength(Settings& settings, SweepPoint& point) {
  point.strength = settings.number("coupling.strength");
  if (settings.flag("coupling.normalize")) point.normalization = mean_input(*point.simulation.network);
  if (!(point.normalization > 0)) {
    throw InputError(
        network_place(settings),
        fmt::format("the mean input weight of this network is d = {:.6g}, so the strength ε/d has no meaning",
                    point.normalization),
        "Set normalize = false under [coupling], and the strength is used as it is given.");
  }
  point.simulation.strength = point.strength / point.normalization;
}

std::vector<double> read_state(const Value& given, const Simulation& simulation, const InputFiles& files) {
  const std::vector<std::string>& variables = simulation.unit.model->variables;
  if (const InputFiles::File* by_name = find_given_values(given, files))
    return read_given_values(*by_name, "initial.state", given.place, simulation.network.get(), variables);
  const List& rows = read_list(given, "initial.state", "[[1, 0, 0], [0, 1, 0]]");
  const std::size_t nodes = simulation.network->nodes();
  if (rows.size() != nodes) {
    throw InputError(given.place,
                     fmt::format("initial.state has {}, but the network has {}", counted(rows.size(), "row"),
                                 counted(nodes, "node")),
                     "Give one row for each node.");
  }
  std::vector<double> state;
  for (std::size_t row = 0; row < nodes; ++row) {
    const Value listed =
        variables.size() == 1 && rows[row].as<List>() == nullptr ? List{rows[row]} : rows[row];
    const std::vector<double> values = read_numbers(listed, fmt::format("row {} of initial.state", row + 1),
                                                    variables.size(), join(variables, ", "));
    state.insert(state.end(), values.begin(), values.end());
  }
  return state;
}

Initial read_initial(Settings& settings, const Simulation& simulation) {
  if (const Value* state = settings.use_if_set("initial.state"))
    return {.state = read_state(*state, simulation, settings.files())};
  if (settings.flag("initial.independent")) return {.independent = true};
  return {.spread = settings.number("initial.spread")};
}

/// A slip in an exponent would otherwise start a run that never ends.
void limit_count(Settings& settings, std::string_view path, std::string_view noun, double most) {
  const double count = settings.number("time.duration") / settings.number(path);
  if (count <= most) return;
  throw InputError(
      settings.place(path),
      fmt::format("time.duration / {} gives {:.2g} {}, and the limit is {:.0g}", path, count, noun, most),
      fmt::format("Raise {}, or shorten the run.", path));
}

std::map<std::string_view, std::size_t> places_of(std::span<const std::string> names) {
  std::map<std::string_view, std::size_t> places;
  for (const std::string& name : names) places.emplace(name, places.size());
  return places;
}

/// Also sets the mean of each parameter, which for a file can depend on the network.
MismatchAndNoise read_mismatch_and_noise(Settings& settings, Simulation& simulation) {
  const Model& model = *simulation.unit.model;
  MismatchAndNoise mismatch_and_noise;
  const auto parameters = places_of(model.parameters);
  for (const Entry& parameter : *settings.use("unit.parameters").as<Table>()) {
    auto [values, mean] = read_node_values(parameter, *simulation.network, simulation.seed, settings.files());
    simulation.unit.parameters[parameters.at(parameter.key)] = mean;
    if (!values.empty()) mismatch_and_noise.parameters[parameters.at(parameter.key)] = std::move(values);
  }
  const Value* noise = settings.use_if_set("unit.noise");
  if (noise == nullptr) return mismatch_and_noise;
  require_known_keys(*noise->as<Table>(), "unit.noise", model.variables);
  const auto variables = places_of(model.variables);
  for (const auto& [variable, given] : *noise->as<Table>()) {
    const double size = read_non_negative(given, "unit.noise." + variable);
    if (size == 0) continue;
    mismatch_and_noise.noise.resize(model.dimension());
    mismatch_and_noise.noise[variables.at(variable)] = size;
  }
  return mismatch_and_noise;
}

/// Between its steps a noisy path cannot be interpolated.
void require_samples_on_steps(Settings& settings) {
  const double steps = settings.number("time.sample") / settings.number("time.step");
  if (std::abs(steps - std::round(steps)) <= 1e-12 * steps) return;
  throw InputError(settings.place("time.step"), "with noise, time.sample must be a whole number of steps",
                   fmt::format("Choose a time.step that divides {}.", settings.number("time.sample")));
}

Stepping read_stepping(Settings& settings, const Model& model, bool noisy, bool step_is_open) {
  const std::string for_noise(std::ranges::find_if(methods(), &Method::takes_noise)->name);
  const Value& given =
      settings.use("time.method",
                   settings.find("unit.noise") != nullptr ? for_noise : std::string(methods().front().name));
  const Method* method = find_method(read_text(given, "time.method"));
  if (noisy && !method->takes_noise)
    refuse(given, "time.method", fmt::format(R"("{}" when there is noise)", for_noise),
           "Remove the key, or the noise.");
  if (method->needs_separable_links && !links_separate(model)) {
    throw InputError(
        settings.place("time.method"),
        fmt::format("the method \"{}\" needs links that are sums of products, each of a function of the "
                    "receiver and one of the sender",
                    method->name),
        R"(Take time.method = "dop853" for this link.)");
  }
  if (noisy && !step_is_open) require_samples_on_steps(settings);
  if (!method->is_adaptive) {
    if (!step_is_open) limit_count(settings, "time.step", "steps", 1e13);
    return {.method = method, .step = settings.number("time.step")};
  }
  Stepping stepping{.method = method, .tolerance = settings.number("time.tolerance")};
  if (settings.find("time.max_step") != nullptr) {
    limit_count(settings, "time.max_step", "steps", 1e10);
    stepping.max_step = settings.number("time.max_step");
  }
  return stepping;
}

Sampling read_sampling(Settings& settings, bool is_map) {
  const double duration = read_time(settings, "time.duration", is_map);
  const double interval =
      read_time(settings, "time.sample", is_map, is_map ? Value(1) : Value(std::min(0.2, duration)));
  if (interval > duration) {
    throw InputError(
        settings.place("time.duration"),
        fmt::format("time.duration is {}, which is less than time.sample, {}", duration, interval),
        "Lengthen the run, or lower time.sample.");
  }
  limit_count(settings, "time.sample", "samples", 1e9);
  return {duration, interval};
}

}  // namespace

void read_dynamics(Settings& settings, SweepPoint& point) {
  read_strength(settings, point);
  point.simulation.mismatch_and_noise = read_mismatch_and_noise(settings, point.simulation);
  point.simulation.initial = read_initial(settings, point.simulation);
  point.synchronous = synchronous_unit(point.simulation);
}

void read_run(Settings& settings, SweepPoint& point) {
  Simulation& simulation = point.simulation;
  const bool is_map = simulation.unit.model->is_map;
  simulation.sampling = read_sampling(settings, is_map);
  if (!is_map)
    simulation.stepping = read_stepping(settings, *simulation.unit.model,
                                        !simulation.mismatch_and_noise.noise.empty(), point.open.step);
  point.open.model_gives_level = point.open.sync_level && settings.find("measure.sync_level") != nullptr;
  simulation.sync_level = settings.number("measure.sync_level");
  point.runs = settings.count("runs");
  point.measures_exponent = settings.flag("measure.exponent");
  point.predicts = settings.flag("measure.prediction");
  point.measures_thresholds = settings.flag("measure.stable_strengths");
}

}  // namespace syncscape
