// What a figure shows, as plain values. All text is in gnuplot's enhanced notation, such as "λ_i", so
// whatever a user wrote must pass through literal().
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/statistics.hpp"

namespace syncscape::plot {

/// As 0xRRGGBB. These are Okabe and Ito's, which stay apart under the common kinds of colour blindness.
using Colour = std::uint32_t;
inline constexpr Colour black = 0x000000;
inline constexpr Colour grey = 0x999999;
inline constexpr Colour white = 0xffffff;
inline constexpr Colour blue = 0x0072b2;
inline constexpr Colour sky_blue = 0x56b4e9;
inline constexpr Colour vermilion = 0xd55e00;
inline constexpr Colour orange = 0xe69f00;
inline constexpr Colour green = 0x009e73;
inline constexpr Colour purple = 0xcc79a7;

/// Of as many curves as can be told apart in one panel.
inline constexpr std::size_t most_curves = 12;
inline constexpr std::size_t most_panels = 24;
Colour curve_colour(std::size_t curve, std::size_t curves);

enum class Mark : std::uint8_t {
  line,  ///< broken where y is NaN
  thin_line,
  dashed_line,
  points,  ///< with error bars of half-length `value`
  dots,
  rings,
  crosses,
  discs,  ///< of radius `value`, in units of x
  too_low,
  too_high,
  // From (x, y) to (to_x, to_y):
  strokes,
  thin_strokes,
  arrows,
  cells,  ///< coloured by `value`
  image,  ///< an even grid of x and y, row by row, coloured by `value`
};

struct Datum {
  double x;
  double y;
  double value = not_a_number;
  double to_x = not_a_number;
  double to_y = not_a_number;
};

struct Layer {
  Mark mark;
  Colour colour = black;
  std::string title;  ///< in the key, unless empty
  std::vector<Datum> data;
  std::size_t symbol = 0;  ///< of points and rings, so that colour is not all that tells curves apart
};

struct Tick {
  double at;
  std::string text;
};

struct Axis {
  std::string label;
  bool is_log = false;
  // NaN follows the data.
  double from = not_a_number;
  double to = not_a_number;
  /// Values up to this are marked at the edge, so that they do not stretch the scale.
  double floor = -infinity;
  /// 0 divides stable from unstable: it gets a line, or the middle of the colours.
  bool sign_matters = false;
  bool is_whole = false;
  std::vector<Tick> ticks;  ///< empty for round numbers
};

struct Text {
  double x;
  double y;
  std::string text;
  double lines_above = 0;
  std::string_view alignment = "center";  ///< or "left" or "right"
};

/// Wide panels are stacked, if the figure has no others.
enum class Frame : std::uint8_t { ordinary, wide, none };

struct Panel {
  std::string title;
  Axis x;
  Axis y;
  Axis colour;  ///< has a label if it is used
  std::vector<Layer> layers;
  std::vector<Text> texts;
  Frame frame = Frame::ordinary;
};

using Panels = std::vector<Panel>;

/// Shown as it is, on one line, and cut short if it is long.
std::string literal(std::string_view text, std::size_t most_characters = 48);

/// To three digits, with a true minus sign.
std::string short_number(double number);

/// Roughly the characters that enhanced text takes.
std::size_t shown_width(std::string_view text);

/// At most `most` of 0 … count − 1, evenly spread, with both ends.
std::vector<std::size_t> evenly_chosen(std::size_t count, std::size_t most);

}  // namespace syncscape::plot
