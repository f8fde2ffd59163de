// Where panels go on the page, in inches from its lower left corner.
#pragma once

#include "app/figures/figure.hpp"

namespace syncscape::plot {

struct PanelBox {
  // Of the axes.
  double left;
  double right;
  double bottom;
  double top;
  double heading;       ///< the height of the title and the letter
  double colour_label;  ///< its distance from the left
  std::size_t key_rows;
  bool slants_ticks;  ///< the names on the x axis are too long to stand side by side
};

struct Page {
  double width;
  double height;
  std::vector<PanelBox> boxes;
};

/// Settles the scales, frames and keys of panels that share a page.
void fit_panels(Panels& panels);

/// The panels have been fitted.
Page lay_out(const Panels& panels);

}  // namespace syncscape::plot
