#include "app/results/network_report.hpp"

#include <fmt/core.h>

#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "networks/synchronizability.hpp"
#include "support/text.hpp"

namespace syncscape {

Table network_record(const Network& network, const Spectrum* spectrum) {
  const Synchronizability figures = spectrum != nullptr ? assess(network, *spectrum) : Synchronizability{};
  List eigenvalues;
  for (std::size_t k = 0; spectrum != nullptr && k < spectrum->eigenvalues.size(); ++k) {
    eigenvalues.emplace_back(to_pair(spectrum->eigenvalues[k]));
  }
  const bool symmetric = spectrum != nullptr && is_symmetric(network);
  Table record{{"nodes", network.nodes()},
               {"links", network.links()},
               {"total_weight", total_weight(network)},
               {"eigenvalues", std::move(eigenvalues)},
               {"exact", spectrum != nullptr && spectrum->exact},
               {"spread", figures.spread},
               {"min_spread", figures.min_spread},
               {"eigenratio", figures.eigenratio},
               {"optimal", figures.optimal ? Value(*figures.optimal) : Value()},
               {"diagonalizable", symmetric ? Value(true) : Value()},
               {"largest_jordan_block", symmetric ? Value(1) : Value()},
               {"can_synchronize", figures.can_synchronize}};
  return spectrum != nullptr ? record : without_values(record, 3);
}

Notes network_notes(const LoadedNetwork& loaded, const Spectrum* spectrum) {
  Notes notes;
  if (!loaded.reading.empty()) notes.push_back(loaded.reading);
  if (spectrum == nullptr) return notes;
  const double least = spectrum->eigenvalues.front().real();
  if (spectrum->sources > 1) {
    notes.push_back(fmt::format(
        "This network cannot synchronize chaotic units: {} groups of nodes receive no input from outside, "
        "so nothing draws them together.",
        spectrum->sources));
  } else if (least <= 0) {
    notes.push_back(fmt::format(
        "Negative links give the Laplacian an eigenvalue with real part {:.4g}, so a positive strength "
        "does not draw all nodes together.",
        least));
  }
  if (spectrum->uncertainty > 1e-7 * std::abs(spectrum->eigenvalues.back()) && least != 0) {
    notes.push_back(
        fmt::format("The eigenvalues are ill-conditioned: rounding may have moved them by {:.1g} or more.",
                    spectrum->uncertainty));
  }
  return notes;
}

std::string show_network(const Network& network, const Spectrum* spectrum) {
  std::string text = fmt::format("{}, {}, total weight {}", counted(network.nodes(), "node"),
                                 counted(network.links(), "link"), show(total_weight(network), 6));
  if (spectrum == nullptr) return text;
  const Synchronizability figures = assess(network, *spectrum);
  return fmt::format("{}; spread σ = {}, eigenratio {}", text, show(figures.spread),
                     show(figures.eigenratio));
}

}  // namespace syncscape
