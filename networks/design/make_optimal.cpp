// With weights of 1, the result has m = k (n − 1), so the fewest changes belong to the greatest k. Each k is
// settled by trying every set of changes where those are few, and else sought by construction and annealing.
#include <algorithm>
#include <cmath>

#include "networks/components.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/design/optimal_parts.hpp"
#include "networks/spectra/whole_weights.hpp"
#include "networks/synchronizability.hpp"

namespace syncscape {
namespace {

constexpr std::size_t most_searched_nodes = 200;
constexpr std::size_t most_nodes_to_anneal = 14;

/// How many sets of changes are tried one by one. Each may need n³ operations.
double most_choices(std::size_t nodes) { return 2e9 / std::pow(static_cast<double>(nodes), 3); }

/// Σ (λ_i − λ̄)² = 0, which an optimal network needs, is known without a spectrum.
bool may_be_optimal(const Network& network) {
  double square_trace = 0;
  for (Node node = 0; node < network.nodes(); ++node) {
    double degree = 0;
    for (std::size_t k = network.row_start[node]; k < network.row_start[node + 1]; ++k) {
      degree += network.weights[k];
      square_trace += network.weights[k] * link_weight(network, node, network.sources[k]);
    }
    square_trace += degree * degree;
  }
  const double expected = std::pow(total_weight(network), 2) / static_cast<double>(network.nodes() - 1);
  return std::abs(square_trace - expected) <= 1e-9 * expected;
}

Confirmation confirm_optimal(const Network& network) {
  if (!may_be_optimal(network)) return Confirmation::refuted;
  const std::optional<Spectrum> spectrum = laplacian_spectrum(network);
  const std::optional<bool> optimal = spectrum ? assess(network, *spectrum).optimal : std::nullopt;
  if (!spectrum || !optimal) return Confirmation::unknown;
  if (!*optimal) return spectrum->partial ? Confirmation::unknown : Confirmation::refuted;
  return spectrum->exact && common_denominator(network) ? Confirmation::exact : Confirmation::to_rounding;
}

/// Every k up to some limit is usually within reach, so the limit is found by halving.
std::optional<Network> greatest_removal(const Network& network, std::size_t most, std::uint64_t seed) {
  std::optional<Network> best;
  for (std::size_t least = 1; least <= most;) {
    const std::size_t eigenvalue = (least + most + 1) / 2;
    if (std::optional<Network> found = construct_by_removal(network, eigenvalue, seed)) {
      best = std::move(found);
      least = eigenvalue + 1;
    } else {
      most = eigenvalue - 1;
    }
  }
  return best;
}

std::optional<Network> greatest_by_negatives(const Network& network, std::size_t most, std::uint64_t seed) {
  // Nodes with fewer than k inputs belong to the core, which must stay small.
  std::vector<std::size_t> degrees(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) degrees[node] = network.sources_of(node).size();
  std::ranges::sort(degrees);
  if (degrees.size() > largest_core) most = std::min({most, degrees[largest_core], largest_core});
  for (std::size_t eigenvalue = most; eigenvalue > 0; --eigenvalue) {
    if (std::optional<Network> found = construct_by_negatives(network, eigenvalue, seed)) return found;
  }
  return std::nullopt;
}

Optimized edit_unit_weights(const Network& network, Means means, std::uint64_t seed) {
  const std::size_t nodes = network.nodes();
  const auto changes = [&](std::size_t eigenvalue) { return network.links() - eigenvalue * (nodes - 1); };
  const std::size_t room = means == Means::removal ? network.links() : nodes * (nodes - 1) - network.links();
  std::optional<EditSearch> search;
  if (nodes <= most_searched_nodes) search.emplace(network, means);

  // No k above `open` is possible.
  std::size_t open = network.links() / (nodes - 1);
  for (; open > 0; --open) {
    if (changes(open) > room || changes(open) == 0) continue;
    if (!search || search->choices(changes(open)) > most_choices(nodes)) break;
    if (std::optional<Network> found = search->try_all(changes(open))) return {std::move(found), "", true};
  }
  std::optional<Network> best = means == Means::removal ? greatest_removal(network, open, seed)
                                                        : greatest_by_negatives(network, open, seed);
  const auto reached = [&] { return best ? static_cast<std::size_t>(total_weight(*best)) / (nodes - 1) : 0; };
  for (std::size_t eigenvalue = open; search && nodes <= most_nodes_to_anneal && eigenvalue > reached();
       --eigenvalue) {
    const std::size_t count = changes(eigenvalue);
    std::optional<Network> found = search->choices(count) <= most_choices(nodes)
                                       ? search->try_all(count)
                                       : search->try_annealing(count, {default_effort(nodes).moves, 2}, seed);
    if (found) best = std::move(found);
  }
  const bool is_final = reached() == open;
  return {std::move(best), "", is_final};
}

/// The number of changes no longer follows from k, so sets are tried by size.
Optimized edit_other_weights(const Network& network, Means means) {
  const std::optional<double> denominator = common_denominator(network);
  const Network whole = with_whole_weights(network, denominator.value_or(1));
  if (!denominator || *denominator > 1e6 || network.nodes() > most_searched_nodes ||
      std::ranges::any_of(whole.weights, [](double weight) { return std::abs(weight) > 1e4; })) {
    return {{}, "unequal weights can be searched only in up to 200 nodes, and with at most four digits"};
  }
  EditSearch search(whole, means, *denominator);
  double tried = 0;
  for (std::size_t count = 1; search.choices(count) > 0; ++count) {
    tried += search.choices(count);
    if (tried > most_choices(network.nodes())) return {};
    if (std::optional<Network> found = search.try_all(count)) {
      for (double& weight : found->weights) weight /= *denominator;
      return {std::move(found), "", true};
    }
  }
  return {.is_final = true};
}

Optimized edit_links(const Network& network, Means means, std::uint64_t seed) {
  const double weight = means == Means::removal ? network.weights.front() : 1;
  if (weight < 0 || !all_weights_are(network, weight)) return edit_other_weights(network, means);
  Network plain = network;
  plain.weights.assign(plain.links(), 1);
  Optimized result = edit_unit_weights(plain, means, seed);
  if (result.network) {
    for (double& entry : result.network->weights) entry *= weight;
  }
  return result;
}

}  // namespace

Optimized make_optimal(const Network& network, Means means, std::uint64_t seed) {
  if (network.links() == 0) return {{}, "it has no links", true};
  const Confirmation as_it_is = confirm_optimal(network);
  if (as_it_is == Confirmation::unknown)
    return {{}, "it may be optimal already, but has no exact spectrum to settle that"};
  if (as_it_is != Confirmation::refuted) return {network, "", true, as_it_is};
  if (means != Means::negative &&
      std::ranges::count_if(strong_components(network).list, &Component::is_source) > 1)
    return {{}, "no node reaches all others along the links that it has", true};
  // Positive factors leave a symmetric L diagonalizable, and by SI 4 each node then sends to all or to none.
  if (means == Means::weights && is_symmetric(network) &&
      network.links() < network.nodes() * (network.nodes() - 1))
    return {{}, "an undirected network can be scaled to equal eigenvalues only if it links all pairs", true};
  Optimized result = means == Means::weights ? optimal_by_weights(network) : edit_links(network, means, seed);
  if (result.network) {
    result.network->labels = network.labels;
    result.confirmation = confirm_optimal(*result.network);
    if (result.confirmation == Confirmation::refuted)
      return {{}, "the changes that were found do not pass the test of the spectrum"};
  } else if (result.obstacle.empty()) {
    result.obstacle = result.is_final
                          ? "no set of such changes makes the eigenvalues equal and positive"
                          : "the search found no way, though it could not try every set of changes";
  }
  return result;
}

}  // namespace syncscape
