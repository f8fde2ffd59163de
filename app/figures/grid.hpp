// Values on a rectangular grid, as coloured cells and as contours.
#pragma once

#include "app/figures/figure.hpp"

namespace syncscape::plot {

/// The different values in order, thinned where cells would be too small to see.
std::vector<double> grid_lines(std::vector<double> values, std::size_t most = 250);

/// Whether any two differ.
bool are_several(const std::vector<double>& values);

struct Grid {
  // Both ascend, in steps that may differ.
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> values;  ///< [y][x]
};

/// Each cell reaches half way to its neighbours on the panel's axes.
Layer grid_cells(const Grid& grid, const Panel& panel);

/// Strokes by marching squares. A square with a NaN at a corner gets none.
std::vector<Datum> grid_contour(const Grid& grid, double level);

}  // namespace syncscape::plot
