// The numbers that can be drawn against swept keys.
#pragma once

#include <span>

#include "app/figures/figure.hpp"
#include "app/figures/subject.hpp"

namespace syncscape::plot {

/// With a value, or NaN, for each point.
struct PlottedQuantity {
  Axis axis;
  std::string found_title;
  std::string theory_title;
  std::vector<double> found;
  std::vector<double> se;
  std::vector<double> theory;
};

/// Throws an InputError unless the command gives each chosen quantity.
void check_quantities(Command command, const Choice& choice);

/// Those chosen, or else those that say most about this subject.
std::vector<PlottedQuantity> read_quantities(const Subject& subject, const Choice& choice);

bool has_values(std::span<const double> values);

/// Of the finite values at these points. If there is none, the first value.
double mean_at(std::span<const double> values, std::span<const std::size_t> points);

}  // namespace syncscape::plot
