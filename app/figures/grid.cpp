#include "app/figures/grid.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace syncscape::plot {
namespace {

std::vector<double> cell_edges(std::vector<double> centres, bool is_log) {
  for (double& centre : centres) centre = is_log ? std::log(centre) : centre;
  const bool is_alone = centres.size() == 1;
  centres.insert(centres.begin(), is_alone ? centres[0] - 1 : 2 * centres[0] - centres[1]);
  centres.push_back(2 * centres.back() - centres[centres.size() - 2]);
  std::vector<double> edges(centres.size() - 1);
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const double middle = (centres[k] + centres[k + 1]) / 2;
    edges[k] = is_log ? std::exp(middle) : middle;
  }
  return edges;
}

/// The corners go round the square.
void cross_square(const std::array<Datum, 4>& corners, std::vector<Datum>& strokes) {
  std::vector<Datum> crossings;
  double sum = 0;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Datum& from = corners.at(k);
    const Datum& to = corners.at((k + 1) % corners.size());
    sum += from.value;
    if ((from.value < 0) == (to.value < 0)) continue;
    const double share = from.value / (from.value - to.value);
    crossings.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
  }
  if (std::isnan(sum)) return;
  // At a saddle, the mean says which corners are joined.
  if (crossings.size() == 4 && (sum < 0) != (corners[0].value < 0)) std::swap(crossings[1], crossings[3]);
  for (std::size_t k = 0; k + 1 < crossings.size(); k += 2)
    strokes.push_back({crossings[k].x, crossings[k].y, not_a_number, crossings[k + 1].x, crossings[k + 1].y});
}

}  // namespace

std::vector<double> grid_lines(std::vector<double> values, std::size_t most) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  std::vector<double> lines;
  for (const std::size_t k : evenly_chosen(values.size(), most)) lines.push_back(values[k]);
  return lines;
}

bool are_several(const std::vector<double>& values) {
  return std::ranges::adjacent_find(values, std::not_equal_to()) != values.end();
}

Layer grid_cells(const Grid& grid, const Panel& panel) {
  const std::vector<double> x = cell_edges(grid.x, panel.x.is_log);
  const std::vector<double> y = cell_edges(grid.y, panel.y.is_log);
  Layer layer{Mark::cells};
  for (std::size_t row = 0; row < grid.y.size(); ++row) {
    for (std::size_t column = 0; column < grid.x.size(); ++column)
      layer.data.push_back(
          {x[column], y[row], grid.values[row * grid.x.size() + column], x[column + 1], y[row + 1]});
  }
  return layer;
}

std::vector<Datum> grid_contour(const Grid& grid, double level) {
  const auto corner = [&](std::size_t column, std::size_t row) {
    return Datum{grid.x[column], grid.y[row],
                 std::clamp(grid.values[row * grid.x.size() + column] - level, -1e100, 1e100)};
  };
  std::vector<Datum> strokes;
  for (std::size_t row = 0; row + 1 < grid.y.size(); ++row) {
    for (std::size_t column = 0; column + 1 < grid.x.size(); ++column) {
      cross_square({corner(column, row), corner(column + 1, row), corner(column + 1, row + 1),
                    corner(column, row + 1)},
                   strokes);
    }
  }
  return strokes;
}

}  // namespace syncscape::plot
