#include <cmath>
#include <numbers>
#include <numeric>

#include "networks/generators/generators.hpp"
#include "networks/synchronizability.hpp"
#include "networks/transforms.hpp"
#include "support/random.hpp"
#include "support/tasks.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;

void check_spectrum(const Network& network, Eigenvalues expected) {
  const Eigenvalues found = spectrum_of(network).eigenvalues;
  REQUIRE(found.size() == expected.size());
  for (const std::complex<double> value : found) {
    const auto nearest =
        std::ranges::min_element(expected, {}, [&](auto other) { return std::abs(other - value); });
    CHECK(std::abs(*nearest - value) < 1e-12);
    expected.erase(nearest);
  }
}

/// With its nodes shuffled. Its one eigenvalue, (n − 1) × weight, forms one Jordan block.
Network complement_of_path(std::size_t nodes, double weight = 1) {
  std::vector<Node> order(nodes);
  std::iota(order.begin(), order.end(), 0);
  RandomStream random(nodes, Purpose::network);
  shuffle(order, random);
  std::vector<Link> links = list_links(complete_network(nodes));
  std::erase_if(links, [](const Link& link) { return link.target == link.source + 1; });
  for (Link& link : links) link = {order[link.source], order[link.target], weight};
  return make_network(nodes, links);
}

/// The Cartesian product, whose eigenvalues are all sums of one of each.
Network product_of(const Network& first, const Network& second) {
  const auto width = static_cast<Node>(second.nodes());
  std::vector<Link> links;
  for (const auto [source, target, weight] : list_links(first)) {
    for (Node k = 0; k < width; ++k) links.push_back({source * width + k, target * width + k, weight});
  }
  for (const auto [source, target, weight] : list_links(second)) {
    for (Node k = 0; k < first.nodes(); ++k)
      links.push_back({k * width + source, k * width + target, weight});
  }
  return make_network(first.nodes() * width, links);
}

}  // namespace

TEST_CASE("Rings, lattices and complete networks have their closed-form spectra") {
  Eigenvalues ring;
  Eigenvalues lattice;
  for (int k = 1; k < 12; ++k) {
    ring.push_back(1.0 - std::polar(1.0, 2 * std::numbers::pi * k / 12));
    const auto [row, column] = std::div(k, 4);
    lattice.emplace_back(4 - 2 * std::cos(std::numbers::pi * row / 3) -
                         2 * std::cos(std::numbers::pi * column / 4));
  }
  check_spectrum(ring_network(12, 1, true), ring);
  check_spectrum(lattice_network(std::array<std::size_t, 2>{3, 4}, false, false), lattice);
  check_spectrum(complete_network(7), Eigenvalues(6, 7));
  CHECK(figures_of(complete_network(7)).optimal == true);
  CHECK_THAT(figures_of(ring_network(3, 1, true)).spread, WithinAbs(std::sqrt(0.75), 1e-14));
  CHECK_THAT(figures_of(tree_network(9, 8, false)).eigenratio, WithinAbs(9, 1e-12));
}

TEST_CASE("A long directed path has one eigenvalue, exactly") {
  const Network path = tree_network(5000, 1, true);
  const Spectrum spectrum = spectrum_of(path);
  CHECK(spectrum.eigenvalues == Eigenvalues(4999, 1));
  CHECK(spectrum.exact);
  CHECK(spectrum.longest_chain == 4999);
  CHECK(figures_of(path).spread == 0);
  CHECK(figures_of(path).optimal == true);
}

TEST_CASE("One zero is removed, not the smallest eigenvalue") {
  const Network repelling = connect(3, {{0, 1, -1}, {1, 2, -1}}, false);
  check_spectrum(repelling, {-3, -1});
  const Network two_roots = connect(3, {{0, 2}, {1, 2}}, true);
  check_spectrum(two_roots, {0, 2});
  CHECK(spectrum_of(two_roots).sources == 2);
  CHECK_FALSE(figures_of(repelling).can_synchronize);
  CHECK_FALSE(figures_of(two_roots).can_synchronize);
  CHECK(std::isnan(figures_of(two_roots).eigenratio));
}

TEST_CASE("The eigenvalues of signed networks give the traces of L and its square") {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const Network network = signed_network(12, 3 * seed, seed);
    const DenseMatrix links = dense(network);
    double trace_of_square = 0;
    for (std::size_t i = 0; i < 12; ++i) {
      trace_of_square += std::pow(std::accumulate(links[i].begin(), links[i].end(), 0.0), 2);
      for (std::size_t j = 0; j < 12; ++j) trace_of_square += links[i][j] * links[j][i];
    }
    const Eigenvalues values = spectrum_of(network).eigenvalues;
    REQUIRE(values.size() == 11);
    CHECK(std::abs(std::accumulate(values.begin(), values.end(), std::complex(0.0)) - total_weight(network)) <
          1e-11);
    CHECK(std::abs(std::inner_product(values.begin(), values.end(), values.begin(), std::complex(0.0)) -
                   trace_of_square) < 1e-10);
  }
}

TEST_CASE("The least spread is that of the network that attains it") {
  // Two nodes send to all others and a third to two: m = 2 (n − 1) + 2.
  std::vector<Link> links{{2, 3}, {2, 4}};
  for (Node target = 0; target < 6; ++target) links.insert(links.end(), {{0, target}, {1, target}});
  const Synchronizability figures = figures_of(make_network(6, links));
  CHECK_THAT(figures.min_spread, WithinAbs(std::sqrt(6.0) / 10, 1e-15));
  CHECK_THAT(figures.spread, WithinAbs(figures.min_spread, 1e-15));
  CHECK(figures.optimal == false);
}

TEST_CASE("The complement of a directed path is exactly optimal, and one Jordan block") {
  const auto [nodes, weight] =
      GENERATE(table<std::size_t, double>({{12, 1}, {50, 1}, {20, 0.1}, {20, 1.0 / 3}}));
  const Network network = complement_of_path(nodes, weight);
  const Spectrum spectrum = spectrum_of(network);
  CHECK(spectrum.exact);
  CHECK(spectrum.eigenvalues == Eigenvalues(nodes - 1, spectrum.eigenvalues.at(0)));
  CHECK_THAT(spectrum.eigenvalues[0].real(), WithinRel(static_cast<double>(nodes - 1) * weight, 1e-15));
  CHECK(spectrum.largest_jordan_block == nodes - 1);
  CHECK(assess(network, spectrum).spread == 0);
  CHECK(assess(network, spectrum).optimal == true);
}

TEST_CASE("Eigenvalues that rounding has scattered are not trusted") {
  const Network network =
      GENERATE(complement_of_path(20, std::numbers::pi), complement_of_path(420, std::numbers::pi));
  const Spectrum spectrum = spectrum_of(network);
  CHECK_FALSE(spectrum.exact);
  CHECK_FALSE(spectrum.largest_jordan_block);
  CHECK(spectrum.uncertainty > 1e-3);
  CHECK_FALSE(assess(network, spectrum).optimal);
}

TEST_CASE("Defective eigenvalues that are irrational and complex come out to rounding") {
  Eigenvalues expected;
  for (int k = 0; k < 7; ++k) {
    const std::complex<double> of_ring = 1.0 - std::polar(1.0, 2 * std::numbers::pi * k / 7);
    if (k > 0) expected.push_back(of_ring);
    expected.insert(expected.end(), 9, of_ring + 9.0);
  }
  const Network network = product_of(ring_network(7, 1, true), complement_of_path(10));
  check_spectrum(network, expected);
  CHECK(spectrum_of(network).largest_jordan_block == 9);
}

TEST_CASE("Repeated eigenvalues are equal to the bit, within a component and between them") {
  const auto distinct = [](const Network& network) {
    Eigenvalues values = spectrum_of(network).eigenvalues;
    return std::unique(values.begin(), values.end()) - values.begin();
  };
  CHECK(distinct(ring_network(31, 1, false)) == 15);
  // The ring's 2 eigenvalues, and in the other three rings those and 0, each plus 1.
  CHECK(distinct(product_of(tree_network(4, 1, true), ring_network(5, 1, false))) == 5);
  CHECK(figures_of(make_network(3, std::vector<Link>{{0, 1, 0.3}, {0, 2, 0.1}, {1, 2, 0.2}})).optimal ==
        true);
}

TEST_CASE("The Jordan form is that of the whole network, not of its components") {
  CHECK(spectrum_of(tree_network(9, 8, true)).largest_jordan_block == 1);
  CHECK(spectrum_of(tree_network(15, 2, true)).largest_jordan_block == 3);
  CHECK(spectrum_of(tree_network(300, 1, true)).largest_jordan_block == 299);
  CHECK_FALSE(spectrum_of(tree_network(301, 1, true)).largest_jordan_block);
  CHECK(spectrum_of(tree_network(301, 1, false)).largest_jordan_block == 1);
  // Outputs that sum to 0 make L nilpotent, with L² = 0.
  CHECK(spectrum_of(hub_network(5, std::array{1.0, -1.0})).largest_jordan_block == 2);
}

TEST_CASE("The sparse solvers find the ends of the dense spectrum") {
  const Network network = GENERATE(ring_network(700, 2, false), random_network(400, 2000, false, 1),
                                   hub_network(310, std::vector(310, std::numbers::pi)),
                                   connect(400, list_links(signed_network(400, 2000, 1)), false),
                                   random_network(400, 4000, true, 1), signed_network(400, 4000, 1));
  const Spectrum full = spectrum_of(network);
  const Spectrum ends = laplacian_spectrum(network, 0).value_or(Spectrum());
  REQUIRE(ends.partial);
  CHECK(std::abs(ends.eigenvalues.front() - full.eigenvalues.front()) < 1e-8);
  CHECK(std::abs(ends.eigenvalues.back() - full.eigenvalues.back()) < 1e-8);
  if (is_symmetric(network)) {
    CHECK_THAT(assess(network, ends).spread, WithinAbs(assess(network, full).spread, 1e-10));
  } else {
    CHECK(std::isnan(assess(network, ends).spread));
  }
}

TEST_CASE("Transforms keep the names of nodes") {
  const Network network =
      make_network(6, std::vector<Link>{{1, 2, 2}, {2, 1, -2}, {2, 4, 1}, {1, 4, 3}, {5, 3}});
  CHECK(dense(reversed(network))[1][4] == 3);
  CHECK(largest_component(network, Connection::strong).labels == std::vector<std::string>{"1", "2"});
  CHECK(dense(largest_component(network, Connection::weak)) == DenseMatrix{{0, -2, 0}, {2, 0, 0}, {3, 1, 0}});
  CHECK_THROWS_WITH(with_normalized_inputs(network, {}), mentions("node 1 sum to -2"));
  CHECK(dense(with_normalized_inputs(connect(3, {{0, 2, 1}, {1, 2, 3}}, true), {}))[2] ==
        std::vector{0.25, 0.75, 0.0});
}

TEST_CASE("Spectra that are found at the same time equal those found in turn") {
  const Network network = signed_network(150, 900, 1);
  const Eigenvalues alone = spectrum_of(network).eigenvalues;
  std::vector<Eigenvalues> together(300);
  run_tasks(together.size(), 4, [&](std::size_t k) {
    together[k] = laplacian_spectrum(network).value_or(Spectrum()).eigenvalues;
  });
  CHECK(std::ranges::count(together, alone) == 300);
}

}  // namespace syncscape
