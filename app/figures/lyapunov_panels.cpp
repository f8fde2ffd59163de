// A Lyapunov spectrum: the exponents by their rank, or each against a swept key.
#include <fmt/format.h>

#include <algorithm>

#include "app/figures/panels.hpp"

namespace syncscape::plot {
namespace {

Axis lyapunov_axis() { return {.label = "Lyapunov exponent", .sign_matters = true}; }

Panel exponents_by_rank(const Request& request, std::size_t point) {
  const std::vector<double> exponents = request.subject.stored_row("exponents", point);
  const std::vector<double> errors = request.subject.stored_row("se", point);
  Layer layer{Mark::points, vermilion};
  for (std::size_t k = 0; k < exponents.size(); ++k)
    layer.data.push_back({static_cast<double>(k + 1), exponents[k], errors.at(k)});
  return {.title = request.keys.describe(point),
          .x = {.label = "rank", .is_whole = true},
          .y = lyapunov_axis(),
          .layers = {layer}};
}

Panel exponents_along(const Request& request, std::size_t key, const Indices& points) {
  const SweptKeys& keys = request.keys;
  const std::vector<double> positions = keys.positions(key);
  const std::size_t curves = std::min(request.subject.result->shape("exponents").back(), most_curves);
  Panel panel{
      .title = keys.describe(points[0], keys.other_than({key})), .x = keys.axis(key), .y = lyapunov_axis()};
  for (std::size_t k = 0; k < curves; ++k) {
    panel.layers.push_back({.mark = points.size() > 100 ? Mark::dots : Mark::points,
                            .colour = curve_colour(k, curves),
                            .title = fmt::format("exponent {}", k + 1),
                            .symbol = k});
  }
  for (const std::size_t shown : evenly_chosen(points.size(), 4000)) {
    const std::size_t point = points[shown];
    const std::vector<double> exponents = request.subject.stored_row("exponents", point);
    const std::vector<double> errors = request.subject.stored_row("se", point);
    for (std::size_t k = 0; k < curves; ++k)
      panel.layers[k].data.push_back({positions[keys.place(point, key)], exponents[k], errors.at(k)});
  }
  return panel;
}

}  // namespace

Panels lyapunov_panels(const Request& request) {
  const SweptKeys& keys = request.keys;
  if (keys.varied().empty() || (request.choice.point && request.choice.axes.empty()))
    return {exponents_by_rank(request, request.choice.point.value_or(0))};
  const std::size_t along = keys.for_axes(1)[0];
  const std::vector<Indices> curves = keys.groups(keys.other_than({along}));
  Panels panels;
  for (const std::size_t k : evenly_chosen(curves.size(), most_examples))
    panels.push_back(exponents_along(request, along, curves[k]));
  return panels;
}

}  // namespace syncscape::plot
