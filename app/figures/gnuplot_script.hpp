// Writes panels as gnuplot commands and the numbers that those read.
#pragma once

#include <optional>

#include "app/figures/figure.hpp"

namespace syncscape::plot {

enum class ImageFormat : std::uint8_t { png, svg, pdf };

/// From ".png", ".svg" or ".pdf".
std::optional<ImageFormat> image_format(std::string_view extension);

struct Script {
  /// They name no file: they read from the variable `data`, and draw to the current output.
  std::string commands;
  std::string data;
};

Script write_script(Panels panels, ImageFormat format);

/// A gnuplot string in which nothing is run or substituted.
std::string gnuplot_string(std::string_view text);

}  // namespace syncscape::plot
