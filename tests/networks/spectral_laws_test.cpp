// The complement, and the splitting of a repeated eigenvalue.
#include <algorithm>
#include <cmath>

#include "networks/design/complement.hpp"
#include "networks/design/least_spread_networks.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/design/perturbation.hpp"
#include "networks/generators/generators.hpp"
#include "tests/catch.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

PerturbationLaw law_of(const Network& network, const Network& direction) {
  return measure_perturbation(network, direction).value_or(PerturbationLaw{});
}

}  // namespace

TEST_CASE("The complement maps m, the eigenvalues and the spread as the paper states") {
  const double alpha = GENERATE(1.0, 0.35, 2.5, 0.0, -1.0);
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const std::size_t nodes = 4 + seed % 5;
    const auto n = static_cast<double>(nodes);
    const Network network =
        seed % 2 == 0 ? signed_network(nodes, 2 * nodes, seed) : random_network(nodes, 2 * nodes, true, seed);
    const Network other = complement(network, alpha);
    const double m = total_weight(network);
    CAPTURE(alpha, seed);
    CHECK_THAT(total_weight(other), WithinAbs(alpha * n * (n - 1) - m, 1e-12));
    CHECK_THAT(figures_of(other).spread,
               WithinRel(std::abs(m / (alpha * n * (n - 1) - m)) * figures_of(network).spread, 1e-9));
    const std::vector<std::complex<double>> mapped = spectrum_of(other).eigenvalues;
    for (const std::complex<double> value : spectrum_of(network).eigenvalues)
      CHECK(std::ranges::any_of(mapped,
                                [&](auto image) { return std::abs(image - (alpha * n - value)) < 1e-7; }));
  }
}

TEST_CASE("The complement of an optimal network is optimal, and its complement is the original") {
  const Network network = grown_optimal_network(15, 3, 1);
  for (const double alpha : {1.0, 0.3, 0.999}) {
    CHECK(figures_of(complement(network, alpha)).optimal == true);
    CHECK(complement(complement(network, alpha), alpha) == network);
  }
}

TEST_CASE("The complement with alpha = 0 takes time in proportion to the links") {
  // Going through all pairs would take hours.
  const Network negated = complement(tree_network(2'000'000, 1, true), 0);
  CHECK((negated.links() == 1'999'999 && all_weights_are(negated, -1)));
}

TEST_CASE("A generic perturbation splits a Jordan block of size k with the exponent 1/k") {
  std::size_t generic = 0;
  for (std::uint64_t seed = 0; seed < 32; ++seed) {
    const std::size_t size = 1 + seed % 8;
    const Network path = tree_network(size + 1, 1, true);
    const PerturbationLaw law =
        law_of(seed < 16 ? path : complement(path, 1), random_direction(complete_network(size + 1), seed));
    CAPTURE(seed);
    REQUIRE(law.multiplicity == size);
    // (λ − λ_0)^k = δ (coefficient + O(λ − λ_0)), so the law is reached only where the shift is the smaller.
    if (law.coefficient < law.shifts.back().shift) continue;
    ++generic;
    const double exponent = 1 / static_cast<double>(size);
    CHECK_THAT(law.exponent, WithinRel(exponent, 0.02));
    CHECK_THAT(law.shifts[1].shift,
               WithinRel(std::pow(law.coefficient * law.shifts[1].delta, exponent), 0.02));
  }
  CHECK(generic >= 24);
}

TEST_CASE("The trace condition decides whether the law holds") {
  // On a path of k + 1 nodes, a link of weight δ from the last node to the second gives (1 − λ)^(k−1) (1 + δ
  // − λ) = δ.
  const Network path = tree_network(5, 1, true);
  CHECK_THAT(law_of(path, make_network(5, std::vector<Link>{{4, 1}})).coefficient, WithinRel(1.0, 1e-12));
  // Changing only its own links keeps it triangular, and a star is diagonalizable. Then λ moves as δ.
  for (const PerturbationLaw& law :
       {law_of(path, random_direction(path, 1)),
        law_of(tree_network(5, 4, true), random_direction(complete_network(5), 1))}) {
    CHECK(law.multiplicity == 4);
    CHECK(law.coefficient == 0);
    CHECK_THAT(law.exponent, WithinAbs(1, 1e-3));
  }
  CHECK_FALSE(measure_perturbation(signed_network(5, 15, 1), path));
}

}  // namespace syncscape
