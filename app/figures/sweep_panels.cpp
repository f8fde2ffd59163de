// Quantities against one swept key: what was found as points, and theory as a curve.
#include <algorithm>
#include <cmath>

#include "app/figures/panels.hpp"
#include "app/figures/plotted_quantities.hpp"

namespace syncscape::plot {
namespace {

/// The points of one curve by their position, with several where the seed varies.
using Stations = std::map<double, Indices>;

struct CurveLayers {
  Layer theory{Mark::line};
  Layer each_seed{Mark::dots};
  Layer found{Mark::points};
};

CurveLayers trace(const PlottedQuantity& quantity, const Stations& stations) {
  constexpr std::size_t most_stations = 4000;
  const std::size_t stride = 1 + stations.size() / most_stations;
  CurveLayers curve;
  std::size_t count = 0;
  for (const auto& [x, points] : stations) {
    if (count++ % stride != 0) continue;
    curve.theory.data.push_back({x, mean_at(quantity.theory, points)});
    RunningMean scatter;
    for (const std::size_t point : points) {
      if (points.size() == 1 || !std::isfinite(quantity.found[point])) continue;
      scatter.add(quantity.found[point]);
      curve.each_seed.data.push_back({x, quantity.found[point]});
    }
    curve.found.data.push_back({x, mean_at(quantity.found, points),
                                points.size() > 1 ? std::sqrt(scatter.variance()) : quantity.se[points[0]]});
  }
  return curve;
}

/// A line does not show a value that has no neighbour.
Layer lone_values(const Layer& line) {
  Layer rings{Mark::rings, line.colour};
  const auto is_drawn = [&](std::size_t k) { return k < line.data.size() && std::isfinite(line.data[k].y); };
  for (std::size_t k = 0; k < line.data.size(); ++k) {
    if (is_drawn(k) && !is_drawn(k - 1) && !is_drawn(k + 1)) rings.data.push_back(line.data[k]);
  }
  return rings;
}

void add_curve(Panel& panel, const PlottedQuantity& quantity, CurveLayers curve, const std::string& title,
               std::size_t number, std::size_t curves) {
  const bool has_theory = has_values(quantity.theory);
  const bool has_seeds = !curve.each_seed.data.empty();
  if (curves == 1) {
    curve.theory.colour = blue;
    curve.found.colour = vermilion;
    curve.each_seed.colour = sky_blue;
    if (has_theory) curve.theory.title = quantity.theory_title;
    if (has_theory || has_seeds) curve.found.title = has_seeds ? "mean ± SD" : quantity.found_title;
    curve.each_seed.title = "each seed";
  } else {
    curve.theory.colour = curve.found.colour = curve.each_seed.colour = curve_colour(number, curves);
    curve.found.symbol = number;
    (has_values(quantity.found) ? curve.found : curve.theory).title = title;
  }
  // Names have no order, so nothing lies between them.
  if (!panel.x.ticks.empty()) {
    curve.theory.mark = Mark::rings;
  } else if (!has_theory) {
    curve.theory = {Mark::thin_line, curve.found.colour, "", curve.found.data};
  }
  panel.layers.insert(panel.layers.end(), {curve.theory, curve.each_seed, curve.found});
  if (curve.theory.mark == Mark::line) panel.layers.push_back(lone_values(curve.theory));
}

}  // namespace

Panels sweep_panels(const Request& request) {
  const SweptKeys& keys = request.keys;
  const std::size_t along = keys.for_axes(1)[0];
  const Indices others = keys.other_than({along});
  const std::vector<Indices> groups = keys.groups(others);
  const std::vector<double> positions = keys.positions(along);
  const Indices shown = evenly_chosen(groups.size(), most_curves);
  Panels panels;
  for (const PlottedQuantity& quantity : read_quantities(request.subject, request.choice)) {
    Panel panel{.x = keys.axis(along), .y = quantity.axis};
    if (groups.size() == 1) {
      panel.title = keys.describe(groups[0][0], others);
    } else if (has_values(quantity.found) && has_values(quantity.theory)) {
      panel.title = (keys.is_numeric(along) ? "lines: " : "rings: ") + quantity.theory_title;
    }
    for (std::size_t k = 0; k < shown.size(); ++k) {
      const Indices& group = groups[shown[k]];
      Stations stations;
      for (const std::size_t point : group) stations[positions[keys.place(point, along)]].push_back(point);
      add_curve(panel, quantity, trace(quantity, stations), keys.describe(group[0], others), k, shown.size());
    }
    panels.push_back(std::move(panel));
  }
  return panels;
}

}  // namespace syncscape::plot
