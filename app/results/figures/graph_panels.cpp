// A small network with its nodes on a circle, and what a transform did to its links.
#include <algorithm>
#include <numbers>

#include "app/results/figures/panels.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/transforms.hpp"

namespace syncscape::plot {
namespace {

class CircleLayout {
 public:
  CircleLayout(std::size_t nodes, bool is_directed)
      : nodes_(static_cast<double>(nodes)), is_directed_(is_directed) {}

  double radius() const { return std::min(0.11, 1.6 / nodes_); }
  /// Clockwise from the top.
  std::complex<double> position(Node node) const {
    return std::polar(1.0, std::numbers::pi * (0.5 - 2 * node / nodes_));
  }

  /// From rim to rim. An arrow keeps to its right, clear of the one that comes back.
  void add(Layer& layer, Node source, Node target) const {
    if (!is_directed_ && source > target) return;
    const std::complex<double> along = position(target) - position(source);
    const std::complex<double> step = radius() * along / std::abs(along);
    const std::complex<double> aside = step * std::complex(0.0, is_directed_ ? -0.3 : 0.0);
    const std::complex<double> from = position(source) + step + aside;
    const std::complex<double> to = position(target) - step + aside;
    layer.data.push_back({from.real(), from.imag(), not_a_number, to.real(), to.imag()});
  }

 private:
  double nodes_;
  bool is_directed_;
};

Panel graph_panel(const LoadedNetwork& loaded) {
  const Network& network = loaded.network;
  // A transform that drops nodes leaves nothing to compare link by link.
  const Network& before =
      loaded.before && loaded.before->nodes() == network.nodes() ? *loaded.before : network;
  const bool is_directed = !is_symmetric(network) || !is_symmetric(before);
  const CircleLayout layout(network.nodes(), is_directed);
  const Mark mark = is_directed ? Mark::arrows : Mark::strokes;
  Layer plain{is_directed ? mark : Mark::thin_strokes, network.links() > 40 ? grey : black};
  Layer removed{mark, sky_blue, "removed"};
  Layer added{mark, green, "added"};
  Layer rescaled{mark, purple, "rescaled"};
  Layer negative{mark, vermilion, "negative"};
  for (const auto& [source, target, weight] : list_links(network)) {
    const double earlier = link_weight(before, source, target);
    layout.add(weight < 0          ? negative
               : earlier == weight ? plain
               : earlier == 0      ? added
                                   : rescaled,
               source, target);
  }
  for (const LinkChange& change : changed_links(before, network)) {
    if (change.after == 0) layout.add(removed, change.source, change.target);
  }
  const Axis axis{.from = -1.15, .to = 1.15};
  Panel panel{.x = axis, .y = axis, .frame = Frame::none};
  Layer discs{Mark::discs, grey};
  for (Node node = 0; node < network.nodes(); ++node) {
    const std::complex<double> at = layout.position(node);
    discs.data.push_back({at.real(), at.imag(), layout.radius()});
    if (network.nodes() <= 20)
      panel.texts.push_back({at.real(), at.imag(), literal(node_name(network, node), 12)});
  }
  panel.layers = {plain, removed, added, rescaled, negative, discs};
  return panel;
}

}  // namespace

Panels graph_panels(const Request& request) {
  Panels panels;
  for (const std::size_t point : request.keys.examples(most_examples)) {
    panels.push_back(graph_panel(*request.subject.points[point].network));
    panels.back().title = request.keys.describe(point);
  }
  return panels;
}

}  // namespace syncscape::plot
