// Settles the ranges and ticks of a panel, so that gnuplot is never left with an empty or undefined one.
#pragma once

#include "app/figures/figure.hpp"

namespace syncscape::plot {

/// Also moves each value that the scale cannot hold, such as 0 on a logarithmic one, to its edge and marks it
/// there, and removes empty layers.
void fit_scales(Panel& panel);

/// The least of 1, 2, 5, 10, 20, ... times a power of ten that is at least `step`.
double round_step(double step);

}  // namespace syncscape::plot
