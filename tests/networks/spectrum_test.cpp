#include <cmath>
#include <numbers>

#include "networks/generators/generators.hpp"
#include "networks/synchronizability.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;

Spectrum spectrum_of(const Network& network) { return laplacian_spectrum(network).value_or(Spectrum()); }
Synchronizability figures_of(const Network& network) { return assess(network, spectrum_of(network)); }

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

TEST_CASE("Eigenvalues that rounding has scattered are not trusted") {
  std::vector<Link> links = list_links(complete_network(20));
  std::erase_if(links, [](const Link& link) { return link.target == link.source + 1; });
  const Network complement_of_path = make_network(20, links);
  CHECK(spectrum_of(complement_of_path).uncertainty > 1e-2);
  CHECK(figures_of(complement_of_path).optimal != false);
}

}  // namespace syncscape
