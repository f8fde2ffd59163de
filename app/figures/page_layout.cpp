#include "app/figures/page_layout.hpp"

#include <algorithm>
#include <span>
#include <tuple>
#include <utility>

#include "app/figures/scales.hpp"

namespace syncscape::plot {
namespace {

constexpr double character_width = 0.075;
constexpr double line_height = 0.185;

double widest_tick(const Axis& axis) {
  std::size_t widest = 0;
  for (const Tick& tick : axis.ticks) widest = std::max(widest, shown_width(tick.text));
  return character_width * static_cast<double>(widest);
}

std::size_t key_rows(const Panel& panel, double width) {
  std::size_t entries = 0;
  std::size_t widest = 0;
  for (const Layer& layer : panel.layers) {
    entries += layer.title.empty() ? 0 : 1;
    widest = std::max(widest, shown_width(layer.title));
  }
  const auto columns = std::max<std::size_t>(
      1, static_cast<std::size_t>((width + 0.35) / (0.42 + character_width * static_cast<double>(widest))));
  return (entries + columns - 1) / columns;
}

bool has_crowded_ticks(const Axis& axis, double width) {
  const auto named = std::ranges::count_if(axis.ticks, [](const Tick& tick) { return !tick.text.empty(); });
  return widest_tick(axis) * static_cast<double>(named) > 1.1 * width;
}

/// One key serves a run of panels that would have the same.
void drop_repeated_keys(Panels& panels) {
  std::vector<std::tuple<std::string, Colour, Mark>> last_key;
  for (Panel& panel : panels) {
    decltype(last_key) key;
    for (const Layer& layer : panel.layers) {
      if (!layer.title.empty()) key.emplace_back(layer.title, layer.colour, layer.mark);
    }
    if (std::exchange(last_key, key) != key) continue;
    for (Layer& layer : panel.layers) layer.title.clear();
  }
}

}  // namespace

void fit_panels(Panels& panels) {
  const bool is_stack =
      panels.size() > 1 && std::ranges::count(panels, Frame::wide, &Panel::frame) == std::ssize(panels);
  for (Panel& panel : panels) {
    if (!is_stack && panel.frame == Frame::wide) panel.frame = Frame::ordinary;
    fit_scales(panel);
  }
  drop_repeated_keys(panels);
}

Page lay_out(const Panels& panels) {
  const std::size_t count = panels.size();
  const bool is_stack = panels[0].frame == Frame::wide;
  const std::size_t columns = is_stack || count == 1 ? 1 : count == 2 || count == 4 || count == 8 ? 2 : 3;
  const double width = is_stack ? 5.6 : count == 1 ? 4.2 : 3.1;
  const double height = count == 1 ? 2.9 : is_stack ? 1.7 : 2.4;

  // The axes of a column line up, and so do those of a row.
  std::vector<double> before(columns, 0.35);
  std::vector<double> after(columns, 0.25);
  for (std::size_t k = 0; k < count; ++k) {
    const Panel& panel = panels[k];
    if (panel.frame == Frame::none) continue;
    before[k % columns] = std::max(before[k % columns], 0.55 + widest_tick(panel.y));
    // A slanted name reaches to the left of its tick.
    if (has_crowded_ticks(panel.x, width))
      before[k % columns] = std::max(before[k % columns], 0.8 * widest_tick(panel.x) - 0.1);
    if (panel.colour.label.empty()) continue;
    after[k % columns] = std::max(after[k % columns], 0.7 + widest_tick(panel.colour));
  }
  Page page{};
  for (std::size_t first = 0; first < count; first += columns) {
    const auto row = std::span(panels).subspan(first, std::min(columns, count - first));
    double above = 0;
    double below = 0.1;
    bool has_heading = false;
    for (const Panel& panel : row) {
      has_heading = has_heading || !panel.title.empty();
      above = std::max(above, line_height * static_cast<double>(key_rows(panel, width)));
      if (panel.frame == Frame::none) continue;
      below = std::max(below, 0.55 + (has_crowded_ticks(panel.x, width) ? 0.55 * widest_tick(panel.x) : 0));
    }
    const double top =
        page.height + (has_heading ? above + 0.32 : std::max(above + 0.12, count > 1 ? 0.3 : 0.17));
    double left = 0;
    for (std::size_t k = 0; k < row.size(); ++k) {
      left += before[k];
      page.boxes.push_back({left, left + width, top + height, top, page.height + 0.16,
                            left + width + 0.52 + widest_tick(row[k].colour), key_rows(row[k], width),
                            has_crowded_ticks(row[k].x, width)});
      left += width + after[k];
    }
    page.width = std::max(page.width, left);
    page.height = top + height + below;
  }
  // Up to here heights were counted from the top.
  for (PanelBox& box : page.boxes) {
    for (double* level : {&box.bottom, &box.top, &box.heading}) *level = page.height - *level;
  }
  return page;
}

}  // namespace syncscape::plot
