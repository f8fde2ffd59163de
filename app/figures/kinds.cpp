#include "app/figures/kinds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "app/figures/panels.hpp"
#include "app/figures/plotted_quantities.hpp"
#include "support/text.hpp"

namespace syncscape::plot {
namespace {

enum class Material : std::uint8_t {
  errors,
  states,
  one_key,
  two_keys,
  unit,
  network,
  small_network,
  lyapunov
};

struct Kind {
  std::string_view name;
  Material needs;
  Panels (*draw)(const Request&);
};

constexpr std::array all_kinds{Kind{"error", Material::errors, error_panels},
                               Kind{"trajectories", Material::states, trajectory_panels},
                               Kind{"spacetime", Material::states, spacetime_panels},
                               Kind{"sweep", Material::one_key, sweep_panels},
                               Kind{"map", Material::two_keys, map_panels},
                               Kind{"msf", Material::unit, real_axis_panels},
                               Kind{"plane", Material::unit, plane_panels},
                               Kind{"exponents", Material::lyapunov, lyapunov_panels},
                               Kind{"spectrum", Material::network, spectrum_panels},
                               Kind{"graph", Material::small_network, graph_panels},
                               Kind{"degrees", Material::network, degree_panels},
                               Kind{"landscape", Material::network, landscape_panels},
                               Kind{"landscape_map", Material::network, landscape_map_panels}};

const Kind& find_kind(Command command, const std::string& name) {
  const std::vector<std::string> names = kind_names(command);
  if (std::ranges::count(names, name) == 0)
    throw InputError({"--kind " + name}, "this command draws no such kind of figure", suggest(name, names));
  return *std::ranges::find(all_kinds, name, &Kind::name);
}

void require_material(const Kind& kind, const Request& request) {
  const auto require = [&](bool is_there, std::string_view what, std::string_view remedy) {
    if (!is_there)
      throw InputError({fmt::format("--kind {}", kind.name)}, fmt::format("this needs {}", what), remedy);
  };
  const Subject& subject = request.subject;
  const std::size_t keys = request.keys.varied().size();
  switch (kind.needs) {
    case Material::errors:
      return require(subject.has_errors, "the error against time",
                     "Run the study with --set output.error=true.");
    case Material::states:
      return require(subject.has_states, "the nodes' states", "Run the study with --set output.states=true.");
    case Material::one_key: return require(keys >= 1, "a swept key", "Add one under [sweep].");
    case Material::two_keys: return require(keys >= 2, "two swept keys", "Add them under [sweep].");
    case Material::small_network:
      for (const std::size_t point : request.keys.of_network().examples(most_examples)) {
        require(subject.points[point].network->network.nodes() <= largest_drawn_graph,
                fmt::format("a network of at most {} nodes", largest_drawn_graph),
                "Save it with 'syncscape network -o FILE.graphml' for a program that lays out graphs.");
      }
      return;
    case Material::unit:
    case Material::lyapunov:
    case Material::network: return;
  }
}

std::vector<std::string> suitable_kinds(const Request& request) {
  const auto& [subject, choice, keys] = request;
  if (subject.command == Command::lyapunov) return {"exponents"};
  if (subject.command == Command::msf)
    return {are_real(subject.grid.empty() ? scaled_eigenvalues(request) : subject.grid) ? "msf" : "plane"};
  const bool asks_for_sweep = !choice.quantities.empty() || !choice.axes.empty();
  const bool asks_for_run = choice.run || !choice.variable.empty() || !choice.time.empty();
  if (asks_for_sweep || !(keys.varied().empty() || choice.point || asks_for_run)) {
    const auto is_total_weight = [&](std::size_t key) {
      return subject.sweep[key].path == "network.total_weight";
    };
    if (subject.command == Command::network && !asks_for_sweep &&
        std::ranges::any_of(keys.varied(), is_total_weight))
      return {"landscape"};
    const Indices axes = keys.for_axes(2);
    const bool is_plane =
        choice.axes.empty() ? axes.size() == 2 && keys.is_numeric(axes[1]) : choice.axes.size() > 1;
    return {is_plane ? "map" : "sweep"};
  }
  if (subject.command == Command::network) return {"spectrum"};
  std::vector<std::string> names;
  if (subject.has_errors) names.emplace_back("error");
  if (subject.has_states || !choice.variable.empty())
    names.insert(names.end(), {"trajectories", "spacetime"});
  if (names.empty()) names.emplace_back("spectrum");
  return names;
}

}  // namespace

std::vector<std::string> kind_names(Command command) {
  std::vector<std::string> names;
  for (const Kind& kind : all_kinds) {
    if (command == Command::lyapunov || kind.needs == Material::lyapunov) {
      if (command == Command::lyapunov && kind.needs == Material::lyapunov) names.emplace_back(kind.name);
      continue;
    }
    const bool is_of_unit = kind.needs == Material::unit;
    const bool is_of_run = kind.needs <= Material::states;
    if (command == Command::run || (command == Command::msf ? is_of_unit : !is_of_unit && !is_of_run))
      names.emplace_back(kind.name);
  }
  return names;
}

void check_choice(const Subject& subject, const Choice& choice) {
  const std::size_t points = subject.points.size();
  if (choice.point >= points) {
    throw InputError({fmt::format("--point {}", choice.point.value_or(0))},
                     fmt::format("the study has {}", counted(points, "point")), "Points count from 0.");
  }
  if (choice.axes.size() > 2) throw InputError({"--axes"}, "a figure has two axes", "Name one or two keys.");
  check_quantities(subject.command, choice);
  chosen_times(choice);
  const Request request{subject, choice};
  if (subject.command == Command::run) check_run_choice(request);
  for (const std::string& name : choice.kinds.empty() ? suitable_kinds(request) : choice.kinds)
    require_material(find_kind(subject.command, name), request);
}

Panels draw_panels(const Subject& subject, const Choice& choice) {
  const Request request{subject, choice};
  Panels panels;
  for (const std::string& name : choice.kinds.empty() ? suitable_kinds(request) : choice.kinds)
    std::ranges::move(find_kind(subject.command, name).draw(request), std::back_inserter(panels));
  if (panels.size() <= most_panels) return panels;
  throw InputError({}, fmt::format("the figure would have {} panels, and {} fit", panels.size(), most_panels),
                   "Choose fewer kinds or quantities, or one point with --point.");
}

}  // namespace syncscape::plot
