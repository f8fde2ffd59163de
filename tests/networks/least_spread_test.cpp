#include <algorithm>
#include <cmath>

#include "networks/design/complement.hpp"
#include "networks/design/least_spread_networks.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/design/scatter.hpp"
#include "networks/generators/generators.hpp"
#include "support/random.hpp"
#include "tests/catch.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

/// Eqs. 6 and 8 of the paper, as printed: the cusps lie at q_n, q_(n − step), ...
double published_least_spread(std::size_t nodes, std::int64_t total, WeightSet weights) {
  const auto n = static_cast<double>(nodes);
  const auto m = static_cast<double>(total);
  const double period = static_cast<double>(weights.step) * (n - 1);
  double above = n * (n - 1);
  while (above - period > m) above -= period;
  return std::sqrt((m - (above - period)) * (above - m)) / ((n - 1) * m / n);
}

void check_on_curve(const Network& network, std::int64_t total, WeightSet weights) {
  CAPTURE(network.nodes(), total, weights.lowest, weights.step);
  CHECK(total_weight(network) == static_cast<double>(total));
  CHECK(std::ranges::all_of(
      network.weights, [&](double weight) { return weight == 1 || (weight == -1 && weights.lowest == -1); }));
  if (weights == plus_minus_weights) CHECK(network.links() == network.nodes() * (network.nodes() - 1));
  const Synchronizability figures = figures_of(network);
  CHECK_THAT(figures.spread, WithinAbs(published_least_spread(network.nodes(), total, weights), 1e-12));
  CHECK_THAT(figures.min_spread, WithinAbs(figures.spread, 1e-12));
  CHECK(std::isnan(figures.landscape_cost) == !figures.can_synchronize);
  if (figures.can_synchronize) CHECK(figures.landscape_cost == figures.relative_cost);
}

Network annealed_or_empty(std::size_t nodes, std::int64_t total, WeightSet weights, std::uint64_t seed) {
  return annealed_network(nodes, total, weights, default_effort(nodes), seed)
      .value_or(SearchResult{})
      .network;
}

}  // namespace

TEST_CASE("The landscapes of spread and cost are the paper's") {
  for (const std::size_t nodes : {2U, 10U, 11U}) {
    for (const WeightSet weights : {zero_one_weights, signed_weights, plus_minus_weights}) {
      for (std::int64_t total = weights.step; total <= static_cast<std::int64_t>(nodes * (nodes - 1));
           total += weights.step) {
        CHECK_THAT(least_spread(nodes, static_cast<double>(total), weights),
                   WithinAbs(published_least_spread(nodes, total, weights), 1e-13));
      }
    }
  }
  CHECK(std::isnan(least_spread(10, 31, plus_minus_weights)));
  // Whole weights above 1 continue the curve: with m = 7 on three nodes, λ = 3 and 4.
  CHECK_THAT(least_spread(3, 7, signed_weights), WithinRel(0.5 / (7.0 / 3), 1e-14));
  // Every optimal network costs (n − 1) K_2, and the saw-tooth is highest just before a cusp.
  for (const double total : {9, 18, 90}) CHECK(landscape_cost(10, total, zero_one_weights) == 9);
  CHECK(landscape_cost(10, 17, zero_one_weights) == 17);
  CHECK(landscape_cost(10, 26, zero_one_weights) == 13);
  CHECK(std::isnan(landscape_cost(10, 8, zero_one_weights)));
  // With weights ±1 the eigenvalues at m = 30 are 2 and 4, where weights 0 and 1 have 3 and 4.
  CHECK(landscape_cost(10, 30, plus_minus_weights) == 15);
  CHECK(figures_of(minimal_spread_network(10, 26)).relative_cost == 13);
  CHECK(std::isnan(figures_of(ring_network(3, 1, true)).relative_cost));
}

TEST_CASE("minimal_spread has the conjectured spectrum for every m up to 12 nodes") {
  for (std::size_t nodes = 2; nodes <= 12; ++nodes) {
    for (std::size_t links = 1; links <= nodes * (nodes - 1); ++links) {
      CAPTURE(nodes, links);
      const Network network = minimal_spread_network(nodes, links);
      CHECK((network.links() == links && has_conjectured_spectrum(network, links)));
    }
  }
}

TEST_CASE("Networks of least spread have an exact spectrum however large their components are") {
  constexpr std::size_t nodes = largest_exact_block + 10;
  const Spectrum hubs = spectrum_of(minimal_spread_network(nodes, 305 * (nodes - 1) + 7));
  CHECK(hubs.exact);
  CHECK(std::ranges::count(hubs.eigenvalues, 305.0) == nodes - 1 - 7);
  CHECK(std::ranges::count(hubs.eigenvalues, 306.0) == 7);
  // One long Jordan block, which a simulation's rounding would still scatter.
  const Spectrum chain = spectrum_of(complement(tree_network(nodes, 1, true), 0.5));
  CHECK((chain.exact && chain.sensitivity > 0.1));
  CHECK(std::ranges::count(chain.eigenvalues, 0.5 * nodes - 1) == nodes - 1);
  // A ring below a root has λ = 2 − e^(2πij/n), whose first two moments are those of one eigenvalue 2.
  std::vector<Link> links = list_links(ring_network(nodes, 1, true));
  for (Node node = 0; node < nodes; ++node) links.push_back({nodes, node});
  CHECK_THAT(spectrum_of(make_network(nodes + 1, links)).eigenvalues.front().real(), WithinAbs(1, 1e-9));
}

TEST_CASE("Grown networks stay optimal") {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const std::size_t nodes = 2 + seed % 10;
    const std::size_t inputs = 1 + RandomStream(seed, Purpose::probe).below(nodes);
    CAPTURE(nodes, inputs);
    CHECK(has_conjectured_spectrum(grown_optimal_network(nodes, inputs, seed), inputs * (nodes - 1)));
  }
  CHECK(figures_of(grown_optimal_network(2000, 4, 1)).optimal == true);
  CHECK(grown_optimal_network(20, 3, 1) != grown_optimal_network(20, 3, 2));
}

TEST_CASE("An exhaustive search finds the least spread and nothing below it") {
  for (const WeightSet weights : {zero_one_weights, signed_weights, plus_minus_weights}) {
    for (std::size_t nodes = 2; nodes <= (weights == signed_weights ? 4U : 5U); ++nodes) {
      for (std::int64_t total = weights.step; total <= static_cast<std::int64_t>(nodes * (nodes - 1));
           total += weights.step) {
        const SearchResult found = exhaustive_network(nodes, total, weights);
        check_on_curve(found.network, total, weights);
        CHECK(found.has_least_spread);
      }
    }
  }
}

TEST_CASE("The searches' quick estimates agree with exact spectra") {
  std::size_t least = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const std::size_t nodes = 3 + seed % 6;
    Network network = random_network(nodes, nodes + seed % (nodes * (nodes - 2)), true, seed);
    if (seed % 4 == 0) network.weights[0] = -1;
    const WholeMatrix matrix = to_whole_matrix(network);
    const Spectrum spectrum = spectrum_of(network);
    double squares = 0;
    for (const std::complex<double> value : spectrum.eigenvalues)
      squares += std::norm(value - total_weight(network) / static_cast<double>(nodes - 1));
    // The iteration drops entries below ε = 10⁻¹¹, which moves a Jordan block of size k by about ε^(1/k).
    const double reach =
        4 * std::pow(1e-11, 1 / static_cast<double>(spectrum.largest_jordan_block.value_or(1)));
    const Scatter scatter = estimate_scatter(matrix);
    CAPTURE(seed);
    CHECK_THAT(scatter.squares, WithinAbs(squares, 10 * reach));
    CHECK_THAT(scatter.least_real, WithinAbs(spectrum.eigenvalues.front().real(), reach));
    CHECK(std::abs(scatter_bound(matrix)) <= squares + 1e-9);
    CHECK(has_least_spread(matrix) == has_conjectured_spectrum(network, matrix.total));
    least += has_least_spread(matrix) ? 1 : 0;
  }
  CHECK(least > 10);
}

TEST_CASE("Annealing reaches the least spread with each set of weights") {
  const auto [nodes, total, weights] =
      GENERATE(table<std::size_t, std::int64_t, WeightSet>({{10, 9, zero_one_weights},
                                                            {10, 40, zero_one_weights},
                                                            {12, 66, zero_one_weights},
                                                            {10, 27, signed_weights},
                                                            {11, 75, signed_weights},
                                                            {10, 18, plus_minus_weights},
                                                            {11, 10, plus_minus_weights},
                                                            {12, 50, plus_minus_weights}}));
  const Network network = annealed_or_empty(nodes, total, weights, 1);
  REQUIRE(network.nodes() == nodes);
  check_on_curve(network, total, weights);
  CHECK(figures_of(network).can_synchronize);
}

TEST_CASE("Annealing follows its seed, and finds optimal networks with negative links") {
  std::size_t with_negatives = 0;
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const Network network = annealed_or_empty(7, 12, signed_weights, seed);
    REQUIRE(network.nodes() == 7);
    CHECK(has_conjectured_spectrum(network, 12));
    CHECK(network == annealed_or_empty(7, 12, signed_weights, seed));
    with_negatives += all_weights_are(network, 1) ? 0 : 1;
  }
  CHECK(with_negatives > 0);
  CHECK(annealed_or_empty(7, 12, signed_weights, 1) != annealed_or_empty(7, 12, signed_weights, 2));
}

TEST_CASE("Pruning stays on the curve of least spread, from the complete network down to a tree") {
  const auto [nodes, seed] =
      GENERATE(table<std::size_t, std::uint64_t>({{2, 1}, {5, 1}, {10, 1}, {10, 2}, {10, 3}, {12, 1}}));
  const std::vector<Link> order = pruning_order(nodes, seed);
  REQUIRE(order.size() == (nodes - 1) * (nodes - 1));
  for (std::size_t removed = 0; removed <= order.size(); ++removed) {
    CAPTURE(nodes, seed, removed);
    const Network network = pruned_network(nodes, std::span(order).first(removed));
    CHECK((all_weights_are(network, 1) && has_conjectured_spectrum(network, nodes * (nodes - 1) - removed)));
  }
}

}  // namespace syncscape
