// The Laplacian eigenvalues λ_2 … λ_n, beside those before any transform.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/figures/panels.hpp"
#include "networks/synchronizability.hpp"

namespace syncscape::plot {
namespace {

struct ShownSpectrum {
  const Network& network;
  const Spectrum& spectrum;
  Layer layer;
};

/// Each different eigenvalue once. Where there are few, a repeated one says how often it occurs.
void place_in_plane(ShownSpectrum& shown, Panel& panel) {
  const auto& values = shown.spectrum.eigenvalues;
  for (std::size_t first = 0, last = 0; first < values.size(); first = last) {
    while (last < values.size() && values[last] == values[first]) ++last;
    shown.layer.data.push_back({values[first].real(), values[first].imag()});
    if (last - first > 1 && (values.size() <= 12 || last - first > values.size() / 4))
      panel.texts.push_back(
          {values[first].real(), values[first].imag(), fmt::format("×{}", last - first), 1});
  }
}

void place_by_rank(ShownSpectrum& shown) {
  const auto& values = shown.spectrum.eigenvalues;
  for (const std::size_t k : evenly_chosen(values.size(), 4000))
    shown.layer.data.push_back({static_cast<double>(k + 2), values[k].real()});
}

/// The mean eigenvalue and the root mean square distance from it, as a bar at this height.
void add_scatter_bar(const ShownSpectrum& shown, double height, Panel& panel) {
  const double middle = total_weight(shown.network) / static_cast<double>(shown.network.nodes() - 1);
  const double half = assess(shown.network, shown.spectrum).spread * std::abs(mean_input(shown.network));
  if (!(half > 0)) return;
  panel.layers.push_back(
      {Mark::strokes, shown.layer.colour, "", {{middle - half, height, 0, middle + half, height}}});
  panel.layers.push_back({Mark::points, shown.layer.colour, "", {{middle, height}}, 2});
}

Panel spectrum_panel(const LoadedNetwork& loaded, const Spectra& spectra) {
  std::vector<ShownSpectrum> shown;
  if (spectra.before) shown.push_back({*loaded.before, *spectra.before, {Mark::rings, blue, "before, "}});
  if (spectra.own) {
    shown.push_back({loaded.network,
                     *spectra.own,
                     {Mark::points, loaded.before ? vermilion : blue, loaded.before ? "after, " : ""}});
  }
  const bool by_rank = std::ranges::all_of(shown, [](const ShownSpectrum& one) {
    return are_real(one.spectrum.eigenvalues) && !one.spectrum.partial;
  });
  Panel panel = by_rank ? Panel{.x = {.label = "rank i", .is_whole = true},
                                .y = {.label = "eigenvalue λ_i", .sign_matters = true}}
                        : Panel{.x = {.label = "Re λ_i", .sign_matters = true},
                                .y = {.label = "Im λ_i", .sign_matters = true}};
  double height = 0;
  for (ShownSpectrum& one : shown) {
    by_rank ? place_by_rank(one) : place_in_plane(one, panel);
    const double spread = assess(one.network, one.spectrum).spread;
    one.layer.title += one.spectrum.partial ? "extreme eigenvalues"
                       : std::isnan(spread) ? "σ undefined"
                                            : "σ = " + short_number(spread);
    for (const Datum& datum : one.layer.data) height = std::max(height, datum.y);
    if (one.layer.data.size() > 300) one.layer.mark = Mark::dots;
    panel.layers.push_back(one.layer);
  }
  for (std::size_t k = 0; !by_rank && shown.size() > 1 && k < shown.size(); ++k)
    add_scatter_bar(shown[k], -(height > 0 ? height : 1) * (1.25 + 0.2 * static_cast<double>(k)), panel);
  return panel;
}

}  // namespace

Panels spectrum_panels(const Request& request) {
  const SweptKeys keys = request.keys.of_network();
  Panels panels;
  for (const std::size_t point : keys.examples(most_examples)) {
    const std::shared_ptr<const LoadedNetwork> loaded = request.subject.points[point].network;
    panels.push_back(spectrum_panel(*loaded, request.subject.spectra_at(point)));
    panels.back().title = keys.describe(point);
  }
  return panels;
}

}  // namespace syncscape::plot
