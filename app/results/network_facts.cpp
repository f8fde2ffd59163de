#include "app/results/network_facts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/results/records.hpp"
#include "app/results/text_layout.hpp"
#include "networks/spanning_tree.hpp"
#include "networks/synchronizability.hpp"
#include "networks/transforms.hpp"

#include "app/results/quantities.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

std::string independent_groups(const Network& network) {
  std::vector<Component> groups = strong_components(network).list;
  std::erase_if(groups, [](const Component& group) { return !group.is_source; });
  std::ranges::sort(groups, {}, [](const Component& group) { return group.nodes.front(); });
  return first_few(groups.size(), 8, [&](std::size_t group) {
    const std::vector<Node>& nodes = groups[group].nodes;
    return "{" + first_few(nodes.size(), 4, [&](std::size_t k) { return node_name(network, nodes[k]); }) +
           "}";
  });
}

void explain_obstacles(const Network& network, const Spectrum* spectrum, Notes& notes) {
  const std::size_t sources = spectrum != nullptr ? spectrum->sources : count_sources(network);
  if (sources > 1) {
    notes.push_back(fmt::format(
        "This network cannot synchronize chaotic units: {} groups of nodes receive no input from outside, "
        "so nothing draws them together. They are {}.",
        sources, independent_groups(network)));
  }
  if (spectrum == nullptr) return;
  const std::complex<double> least = spectrum->eigenvalues.front();
  if (least.real() > 0 || (least.real() == 0 && sources > 1)) return;
  if (has_negative_link(network)) {
    notes.push_back(
        fmt::format("Negative links give the Laplacian the eigenvalue {}, whose real part is {}, so a "
                    "positive strength does not draw all nodes together.",
                    show(least), least.real() < 0 ? "negative" : "zero"));
  } else if (sources == 1) {
    notes.push_back(
        "One group of nodes reaches all others and no link is negative, so the network can synchronize. "
        "But some links are so weak that rounding cannot tell λ_2 from 0.");
  }
}

/// Later transforms do not excuse a rule that is known to cost stability.
void explain_lost_synchrony(const LoadedNetwork& loaded, const Spectrum* spectrum, Notes& notes) {
  if (spectrum != nullptr && (spectrum->eigenvalues.front().real() > 0 || spectrum->sources > 1)) return;
  for (const DesignStep& step : loaded.design) {
    if (step.safer_setting.empty() || !step.changes || step.changes->empty()) continue;
    notes.push_back(spectrum != nullptr
                        ? fmt::format("After {} this network cannot synchronize, whatever its spread. {}",
                                      step.name, step.safer_setting)
                        : fmt::format("{} can leave a network unable to synchronize, and without a spectrum "
                                      "that was not checked.",
                                      step.name));
  }
}

void explain_limits(const Network& network, const Spectrum& spectrum, Notes& notes) {
  if (spectrum.partial) {
    notes.push_back(
        fmt::format("A strongly connected part has more than {} nodes, so only {} of the {} eigenvalues are "
                    "listed. Their "
                    "residuals are verified, and those of least and greatest real part are among them. {}",
                    largest_dense_block, spectrum.eigenvalues.size(), network.nodes() - 1,
                    is_symmetric(network) ? "The spread comes from the weights, and counts all."
                                          : "The spread is not known."));
  }
  const double size = std::max(std::abs(spectrum.eigenvalues.front()), std::abs(spectrum.eigenvalues.back()));
  if (spectrum.uncertainty > 1e-7 * size && size > 0) {
    notes.push_back(
        fmt::format("The eigenvalues are ill-conditioned: rounding may have moved them by {:.1g} or more. "
                    "Exact ones need whole or "
                    "short decimal weights, and strongly connected parts of at most {} nodes.",
                    spectrum.uncertainty, largest_exact_block));
  }
}

}  // namespace

Table network_record(const Network& network, const Spectrum* spectrum) {
  Table record = group_record("network", {network, spectrum});
  const Untransformed* before = spectrum != nullptr ? spectrum->before.get() : nullptr;
  record.push_back(
      {"before", before == nullptr
                     ? Value()
                     : Value(group_record(
                           "network", {*before->network, before->spectrum ? &*before->spectrum : nullptr}))});
  return record;
}

Notes network_notes(const LoadedNetwork& loaded, const Spectrum* spectrum) {
  Notes notes;
  if (!loaded.reading.empty()) notes.emplace_back(loaded.reading, Weight::background);
  for (const DesignStep& step : loaded.design) {
    if (!step.note.empty()) notes.push_back(step.note);
  }
  weigh_notes(Weight::other_reading, notes, [&] {
    explain_obstacles(loaded.network, spectrum, notes);
    explain_lost_synchrony(loaded, spectrum, notes);
  });
  if (spectrum != nullptr) explain_limits(loaded.network, *spectrum, notes);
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
