// The least spread σ_min(m, n) and its cost (Fig. 2 of Nishikawa and Motter, PNAS 107, 10342).
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "app/figures/grid.hpp"
#include "app/figures/panels.hpp"
#include "networks/design/landscape.hpp"

namespace syncscape::plot {
namespace {

/// Between whole m too, where the formula draws the arches.
Layer least_spread_curve(Layer layer, double nodes, WeightSet weights, double from, double to) {
  const double period = static_cast<double>(weights.step) * (nodes - 1);
  const double complete = nodes * (nodes - 1);
  const double first = complete - period * std::ceil((complete - from) / period);
  const double arches = std::max(1.0, std::ceil((to - first) / period));
  const double steps = std::clamp(std::floor(4000 / arches), 2.0, 40.0);
  const double stride = std::ceil(arches / 2000);
  for (int k = 0; k <= std::ceil(arches / stride) * steps; ++k) {
    const double arch = std::floor(k / steps) * stride;
    const double m =
        first + period * (arch + (1 - std::cos(std::fmod(k, steps) / steps * std::numbers::pi)) / 2);
    if (m >= std::max(from - period / 8, std::min(from, nodes - 1)) && m <= to + period / 8)
      layer.data.push_back({m, spread_arch(static_cast<std::size_t>(nodes), m, weights)});
  }
  return layer;
}

struct Landscape {
  const Request& request;
  std::vector<double> nodes = request.subject.column("network_nodes");
  std::vector<double> weights = request.subject.column("network_total_weight");
  std::vector<double> spreads = request.subject.column("network_spread");
  std::vector<double> bounds = request.subject.column("network_min_spread");

  /// Of points with the same number of nodes.
  Panel panel(const Indices& points) const {
    const double n = nodes[points[0]];
    Panel panel{fmt::format("n = {}", n), {.label = "total weight m", .is_whole = true}, {"spread σ"}};
    double from = infinity;
    double to = 0;
    bool has_plus_minus = false;
    for (const std::size_t point : points) {
      if (!(weights[point] > 0)) continue;
      from = std::min(from, weights[point]);
      to = std::max(to, weights[point]);
      has_plus_minus =
          has_plus_minus ||
          bounds[point] > 1.001 * least_spread(static_cast<std::size_t>(n), weights[point], zero_one_weights);
    }
    if (from == to) {
      from = std::max(std::min(from, n - 1), from - 5 * (n - 1));
      to = std::max(to, std::min(n * (n - 1), to + 5 * (n - 1)));
    }
    if (to < from) return panel;
    panel.layers.push_back(least_spread_curve({Mark::line, black, "σ_{min}"}, n, zero_one_weights, from, to));
    if (has_plus_minus)
      panel.layers.push_back(
          least_spread_curve({Mark::thin_line, grey, "σ_{min} for ±1"}, n, plus_minus_weights, from, to));
    add_networks(points, panel);
    return panel;
  }

  /// Keys that set n or m are shown by the axes, and the others by the symbols.
  void add_networks(const Indices& points, Panel& panel) const {
    Indices others = request.keys.of_network().varied();
    std::erase_if(others, [&](std::size_t key) {
      const std::string& path = request.subject.sweep[key].path;
      return path == "network.nodes" || path == "network.total_weight" || path == "network.links" ||
             path == "network.k";
    });
    const std::vector<Indices> groups =
        group_by(points, [&](std::size_t point) { return request.keys.describe(point, others); });
    const Indices shown = evenly_chosen(groups.size(), most_curves);
    for (std::size_t k = 0; k < shown.size(); ++k) {
      const Indices& group = groups[shown[k]];
      // Different methods should meet, so every second one is a ring that leaves the point inside it visible.
      Layer layer{k % 2 == 0 ? Mark::points : Mark::rings,
                  curve_colour(k, shown.size()),
                  others.empty() ? "network" : request.keys.describe(group[0], others),
                  {},
                  k / 2};
      for (const std::size_t at : evenly_chosen(group.size(), 4000))
        layer.data.push_back({weights[group[at]], spreads[group[at]]});
      panel.layers.push_back(std::move(layer));
    }
  }
};

}  // namespace

Panels landscape_panels(const Request& request) {
  const Landscape landscape{request};
  Indices points = all_indices(landscape.nodes.size());
  if (const auto point = request.choice.point)
    std::erase_if(points,
                  [&](std::size_t other) { return landscape.nodes[other] != landscape.nodes[*point]; });
  const std::vector<Indices> sizes =
      group_by(points, [&](std::size_t point) { return landscape.nodes[point]; });
  Panels panels;
  for (const std::size_t size : evenly_chosen(sizes.size(), most_examples))
    panels.push_back(landscape.panel(sizes[size]));
  return panels;
}

Panels landscape_map_panels(const Request& request) {
  const double most_nodes = std::clamp(std::ranges::max(request.subject.column("network_nodes")), 12.0, 30.0);
  const auto whole_numbers = [](double from, double to) {
    return spaced_values(from, to, static_cast<std::size_t>(to - from) + 1, false);
  };
  Grid spread{whole_numbers(2, most_nodes * (most_nodes - 1)), whole_numbers(3, most_nodes)};
  Grid cost = spread;
  for (const double n : spread.y) {
    for (const double m : spread.x) {
      const bool exists = m >= n - 1 && m <= n * (n - 1);
      const auto nodes = static_cast<std::size_t>(n);
      spread.values.push_back(exists ? least_spread(nodes, m, zero_one_weights) : not_a_number);
      cost.values.push_back(exists ? landscape_cost(nodes, m, zero_one_weights) : not_a_number);
    }
  }
  Panels panels(
      2, {.x = {.label = "total weight m", .is_whole = true}, .y = {.label = "nodes n", .is_whole = true}});
  panels[0].colour.label = "least spread σ_{min}";
  panels[1].colour.label = "cost K/K_2";
  panels[0].layers = {grid_cells(spread, panels[0])};
  panels[1].layers = {grid_cells(cost, panels[1])};
  return panels;
}

}  // namespace syncscape::plot
