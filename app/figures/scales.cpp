#include "app/figures/scales.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace syncscape::plot {
namespace {

/// gnuplot's arithmetic overflows well before a double does.
constexpr double largest_shown = 1e100;

bool is_too_low(const Axis& axis, double value) {
  return value <= std::max(axis.floor, axis.is_log ? 1 / largest_shown : -largest_shown);
}

class Span {
 public:
  explicit Span(Axis& axis) : axis_(axis) {}

  void add(double value) {
    if (is_too_low(axis_, value) || !(value < largest_shown)) return;
    const double position = axis_.is_log ? std::log10(value) : value;
    least_ = std::min(least_, position);
    most_ = std::max(most_, position);
  }

  void settle(double margin) {
    add(axis_.from);
    add(axis_.to);
    if (axis_.sign_matters) add(0);
    if (least_ > most_) least_ = most_ = 0;
    const double size = std::max(std::abs(least_), std::abs(most_));
    const double room = most_ - least_ > std::max(1e-9 * size, 1 / largest_shown) ? margin * (most_ - least_)
                        : axis_.is_log || size < 1 / largest_shown                ? 1
                                                                                  : size / 2;
    const auto value_at = [&](double position) { return axis_.is_log ? std::pow(10, position) : position; };
    if (std::isnan(axis_.from)) axis_.from = value_at(least_ - room);
    if (!(axis_.to > axis_.from)) axis_.to = value_at(most_ + room);
  }

 private:
  Axis& axis_;
  double least_ = infinity;
  double most_ = -infinity;
};

void add_even_ticks(Axis& axis, double intervals) {
  const double step = std::max(round_step((axis.to - axis.from) / intervals), axis.is_whole ? 1.0 : 0.0);
  const double size = std::max(std::abs(axis.from), std::abs(axis.to));
  const double first = std::ceil(axis.from / step - 1e-9);
  for (int k = 0; k <= intervals && (first + k) * step <= axis.to + 1e-9 * step; ++k) {
    const double at = (first + k) * step + 0.0;
    if (at == 0 || (size >= 1e-2 && size < 1e6)) {
      axis.ticks.push_back({at, fmt::format("{}{:.10g}", at < 0 ? "−" : "", std::abs(at))});
      continue;
    }
    const double power = std::floor(std::log10(size));
    axis.ticks.push_back({at, fmt::format("{}{:.10g}×10^{{{}}}", at < 0 ? "−" : "",
                                          std::abs(at) / std::pow(10, power), short_number(power))});
  }
}

void add_ticks(Axis& axis, double intervals) {
  if (!axis.ticks.empty()) return;
  const double decades = axis.is_log ? std::log10(axis.to / axis.from) : 0;
  if (decades < 0.8) return add_even_ticks(axis, intervals);
  const int stride = static_cast<int>(std::max(1.0, round_step(decades / (intervals + 1))));
  const bool is_plain = axis.from > 1e-3 && axis.to < 1e4;
  for (int power = static_cast<int>(std::floor(std::log10(axis.from))); power <= std::log10(axis.to);
       ++power) {
    for (int digit = 1; digit < (decades < 7 ? 10 : 2); ++digit) {
      const double at = digit * std::pow(10, power);
      if (at < axis.from * (1 - 1e-9) || at > axis.to * (1 + 1e-9)) continue;
      const bool is_named = digit == 1 ? power % stride == 0 : decades < 2.3 && (digit == 2 || digit == 5);
      const std::string text =
          is_plain
              ? fmt::format("{:g}", at)
              : fmt::format("{}10^{{{}}}", digit > 1 ? fmt::format("{}×", digit) : "", short_number(power));
      if (is_named || decades < 30) axis.ticks.push_back({at, is_named ? text : ""});
    }
  }
}

/// That share of the way along the axis.
double along(const Axis& axis, double share) {
  return axis.is_log ? axis.from * std::pow(axis.to / axis.from, share)
                     : std::lerp(axis.from, axis.to, share);
}

/// Takes the values beyond one end of the y axis out of the layers, and returns marks for them. A line gets a
/// mark only where it leaves.
std::vector<Layer> mark_edge(Panel& panel, Mark side) {
  const bool is_top = side == Mark::too_high;
  const double limit = is_top ? infinity : panel.y.is_log ? 0 : -infinity;
  bool are_at_limit = true;
  std::vector<Layer> marks;
  for (Layer& layer : panel.layers) {
    if (layer.mark > Mark::crosses) continue;
    const bool is_line = layer.mark <= Mark::dashed_line;
    Layer edge{side, layer.colour};
    bool was_off = false;
    for (Datum& datum : layer.data) {
      const bool is_off = is_top ? datum.y >= largest_shown : is_too_low(panel.y, datum.y);
      if (is_off && !(is_line && was_off))
        edge.data.push_back({datum.x, along(panel.y, is_top ? 0.98 : 0.02)});
      was_off = is_off;
      if (!is_off) continue;
      are_at_limit = are_at_limit && datum.y == limit;
      datum.y = is_line && !is_top ? panel.y.from : not_a_number;
    }
    if (!edge.data.empty()) marks.push_back(edge);
  }
  if (!marks.empty())
    marks[0].title = !are_at_limit ? "off scale" : is_top ? "∞" : limit == 0 ? "exactly 0" : "−∞";
  return marks;
}

}  // namespace

double round_step(double step) {
  const double decade = std::pow(10, std::floor(std::log10(step)));
  const double digit = step / decade;
  return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

void fit_scales(Panel& panel) {
  Span x(panel.x);
  Span y(panel.y);
  Span colour(panel.colour);
  bool has_symbols = false;
  for (const Layer& layer : panel.layers) {
    has_symbols = has_symbols || (layer.mark >= Mark::points && layer.mark <= Mark::rings);
    for (const Datum& datum : layer.data) {
      for (const double value : {datum.x, datum.to_x}) x.add(value);
      for (const double value : {datum.y, datum.to_y}) y.add(value);
      if (layer.mark >= Mark::cells) colour.add(datum.value);
      if (layer.mark != Mark::points) continue;
      for (const double value : {datum.y - datum.value, datum.y + datum.value}) y.add(value);
    }
  }
  const bool is_filled = !panel.colour.label.empty();
  x.settle(has_symbols && !is_filled ? 0.04 : 0);
  y.settle(is_filled ? 0 : 0.06);
  colour.settle(0);
  add_ticks(panel.x, panel.frame == Frame::wide ? 10 : panel.x.to - panel.x.from < 0.01 ? 4 : 7);
  add_ticks(panel.y, panel.frame == Frame::wide ? 6 : 8);
  add_ticks(panel.colour, 8);
  for (const Mark side : {Mark::too_low, Mark::too_high})
    std::ranges::move(mark_edge(panel, side), std::back_inserter(panel.layers));
  for (Layer& layer : panel.layers) {
    if (layer.mark < Mark::cells) continue;
    for (Datum& datum : layer.data) {
      datum.value = datum.value == infinity ? not_a_number
                                            : std::clamp(datum.value, panel.colour.from, panel.colour.to);
    }
    if (layer.mark == Mark::cells)
      std::erase_if(layer.data, [](const Datum& datum) { return std::isnan(datum.value); });
  }
  std::erase_if(panel.layers, [](const Layer& layer) {
    return std::ranges::all_of(layer.data, [](const Datum& datum) { return std::isnan(datum.y); });
  });
}

}  // namespace syncscape::plot
