// A small network with its nodes on a circle, and what a transform did to its links.
#include <algorithm>
#include <array>
#include <numbers>

#include "app/figures/panels.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/transforms.hpp"
#include "support/text.hpp"

namespace syncscape::plot {
namespace {

class CircleLayout {
 public:
  explicit CircleLayout(std::size_t nodes) : nodes_(static_cast<double>(nodes)) {}

  double radius() const { return std::min(0.11, 1.7 / nodes_); }
  /// Clockwise from the top.
  std::complex<double> position(Node node) const {
    return std::polar(1.0, std::numbers::pi * (0.5 - 2 * node / nodes_));
  }

  /// From rim to rim. It can keep to its right, clear of one that comes back.
  Datum line(Node source, Node target, bool keeps_right) const {
    const std::complex<double> along = position(target) - position(source);
    const std::complex<double> step = radius() * along / std::abs(along);
    const std::complex<double> aside = step * std::complex(0.0, keeps_right ? -0.3 : 0.0);
    const std::complex<double> from = position(source) + step + aside;
    const std::complex<double> to = position(target) - step + aside;
    return {from.real(), from.imag(), not_a_number, to.real(), to.imag()};
  }

 private:
  double nodes_;
};

enum Fate : std::uint8_t { kept, removed, added, rescaled, negative, absent };

/// A pair of links with one fate is a plain line, and any other link an arrow.
void add_links(const Network& before, const Network& after, const CircleLayout& layout, Panel& panel) {
  const auto fate_of = [&](Node source, Node target) {
    const double earlier = link_weight(before, source, target);
    const double weight = link_weight(after, source, target);
    if (weight == 0) return earlier == 0 ? absent : removed;
    return weight < 0 ? negative : earlier == weight ? kept : earlier == 0 ? added : rescaled;
  };
  const std::array<Layer, absent> looks{{{Mark::arrows, after.links() > 30 ? grey : black},
                                         {Mark::arrows, sky_blue, "removed"},
                                         {Mark::arrows, green, "added"},
                                         {Mark::arrows, purple, "rescaled"},
                                         {Mark::arrows, vermilion, "negative"}}};
  std::array arrows = looks;
  std::array lines = looks;
  for (Node from = 0; from < after.nodes(); ++from) {
    for (Node to = 0; to < after.nodes(); ++to) {
      const Fate fate = fate_of(from, to);
      const Fate back = fate_of(to, from);
      if (fate == absent || (fate == back && from > to)) continue;
      (fate == back ? lines : arrows)
          .at(fate)
          .data.push_back(layout.line(from, to, back != fate && back != absent));
    }
  }
  for (std::size_t fate = kept; fate < absent; ++fate) {
    lines.at(fate).mark = fate == kept ? Mark::thin_strokes : Mark::strokes;
    if (!arrows.at(fate).data.empty()) lines.at(fate).title.clear();
    panel.layers.insert(panel.layers.end(), {lines.at(fate), arrows.at(fate)});
  }
}

/// Short names go inside the nodes, and others around them.
void add_nodes(const Network& network, const CircleLayout& layout, Panel& panel) {
  const bool has_names = network.nodes() <= 24;
  const bool are_outside = has_names && std::ranges::any_of(network.labels, [](const std::string& label) {
                             return display_width(label) > 2;
                           });
  Layer discs{Mark::discs, grey};
  for (Node node = 0; node < network.nodes(); ++node) {
    std::complex<double> at = layout.position(node);
    discs.data.push_back({at.real(), at.imag(), layout.radius()});
    if (!has_names) continue;
    if (are_outside) at *= 1.2;
    const char* alignment = !are_outside || std::abs(at.real()) < 0.1 ? "center"
                            : at.real() > 0                           ? "left"
                                                                      : "right";
    panel.texts.push_back({at.real(), at.imag(), literal(node_name(network, node), 10), 0, alignment});
  }
  panel.layers.push_back(std::move(discs));
  panel.x.to = panel.y.to = are_outside ? 1.5 : 1.15;
  panel.x.from = panel.y.from = -panel.x.to;
}

Panel graph_panel(const LoadedNetwork& loaded) {
  const Network& network = loaded.network;
  // A transform that drops nodes leaves nothing to compare link by link.
  const bool compares = loaded.before && loaded.before->nodes() == network.nodes();
  const CircleLayout layout(network.nodes());
  Panel panel{.frame = Frame::none};
  add_links(compares ? *loaded.before : network, network, layout, panel);
  add_nodes(network, layout, panel);
  return panel;
}

}  // namespace

Panels graph_panels(const Request& request) {
  const SweptKeys keys = request.keys.of_network();
  Panels panels;
  for (const std::size_t point : keys.examples(most_examples)) {
    panels.push_back(graph_panel(*request.subject.points[point].network));
    panels.back().title = keys.describe(point);
  }
  return panels;
}

}  // namespace syncscape::plot
