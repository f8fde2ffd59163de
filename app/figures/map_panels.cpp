// Quantities over two swept keys, as heat maps.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/figures/grid.hpp"
#include "app/figures/panels.hpp"
#include "app/figures/plotted_quantities.hpp"

namespace syncscape::plot {
namespace {

/// The points that differ only in the two keys, and in their seeds.
class Slice {
 public:
  Slice(const SweptKeys& keys, const Indices& axes, const Indices& points) {
    const std::vector<double> x = keys.positions(axes[0]);
    const std::vector<double> y = keys.positions(axes[1]);
    grid_ = {grid_lines(x), grid_lines(y)};
    for (const std::size_t point : points)
      cells_[{x[keys.place(point, axes[0])], y[keys.place(point, axes[1])]}].push_back(point);
  }

  Grid operator()(std::span<const double> values) const {
    Grid grid = grid_;
    for (const double y : grid.y) {
      for (const double x : grid.x) grid.values.push_back(mean_at(values, cells_.at({x, y})));
    }
    return grid;
  }

 private:
  Grid grid_;
  std::map<std::pair<double, double>, Indices> cells_;
};

/// So that measurement and theory can be compared by eye.
Axis shared_colours(const PlottedQuantity& quantity) {
  Axis axis = quantity.axis;
  std::vector<double> values = quantity.found;
  values.insert(values.end(), quantity.theory.begin(), quantity.theory.end());
  std::erase_if(values, [&](double value) {
    return !(std::abs(value) < 1e100) || value <= axis.floor || (axis.is_log && value < 1e-100);
  });
  if (values.empty()) return axis;
  if (axis.sign_matters) values.push_back(0);
  std::ranges::sort(values);
  // A pole or a zero would leave one colour for all the rest.
  const std::size_t outliers = axis.is_log ? values.size() / 100 : 0;
  if (values[outliers] == values[values.size() - 1 - outliers]) return axis;
  axis.from = values[outliers];
  axis.to = values[values.size() - 1 - outliers];
  return axis;
}

/// At 1, 3, 10, 30 and so on.
Layer level_curves(Grid grid, const Axis& colours) {
  Layer layer{Mark::thin_strokes};
  for (double& value : grid.values) value = std::isinf(value) ? not_a_number : value;
  if (!(colours.to < 1e3 * colours.from)) return layer;
  for (auto power = static_cast<int>(std::floor(std::log10(colours.from))); power < std::log10(colours.to);
       ++power) {
    for (const double level : {std::pow(10, power), 3 * std::pow(10, power)}) {
      if (level <= colours.from || level >= colours.to) continue;
      std::ranges::copy(grid_contour(grid, level), std::back_inserter(layer.data));
      layer.title += (layer.title.empty() ? "levels " : ", ") + short_number(level);
    }
  }

  return layer;
}

}  // namespace

Panels map_panels(const Request& request) {
  const SweptKeys& keys = request.keys;
  const Indices axes = keys.for_axes(2);
  const Indices others = keys.other_than(axes);
  const std::vector<Indices> groups = keys.groups(others);
  const std::vector<PlottedQuantity> quantities = read_quantities(request.subject, request.choice);
  const std::vector<double> exponents = request.subject.column("predicted_exponent");
  Panels panels;
  for (const std::size_t group : evenly_chosen(groups.size(), 4)) {
    const Slice slice(keys, axes, groups[group]);
    const std::string setting = keys.describe(groups[group][0], others);
    for (const PlottedQuantity& quantity : quantities) {
      const auto add = [&](const std::vector<double>& values, const std::string& title) -> Panel& {
        Panel& panel = panels.emplace_back(setting.empty() ? title : fmt::format("{}, {}", title, setting),
                                           keys.axis(axes[0]), keys.axis(axes[1]), shared_colours(quantity));
        panel.layers.push_back(grid_cells(slice(values), panel));
        if (!keys.is_numeric(axes[0]) || !keys.is_numeric(axes[1])) return panel;
        panel.layers.push_back({Mark::strokes, quantity.axis.sign_matters ? black : vermilion,
                                "predicted edge of stability", grid_contour(slice(exponents), 0)});
        return panel;
      };
      const bool has_theory = has_values(quantity.theory);
      if (has_values(quantity.found) || !has_theory) add(quantity.found, quantity.found_title);
      if (!has_theory) continue;
      Panel& panel = add(quantity.theory, quantity.theory_title);
      if (panel.colour.is_log && panel.layers.size() > 1 && groups[group].size() >= 100)
        panel.layers.push_back(level_curves(slice(quantity.theory), panel.colour));
    }
  }
  return panels;
}

}  // namespace syncscape::plot
