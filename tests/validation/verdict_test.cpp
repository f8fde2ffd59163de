#include "validation/verdict.hpp"

#include "networks/generators/generators.hpp"
#include "sim/exponents/transverse_exponent.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

Verdict verdict_on(Exponent measured, Exponent predicted, const Spectrum& spectrum = {{1, 1}}) {
  const Predicted prediction{predicted, true, predicted.value < superstable_exponent, 0.08};
  const Judgement judgement = judge_exponent(measured, prediction, spectrum, {});
  CHECK(judgement.reason.empty() == (judgement.verdict == Verdict::agrees));
  return judgement.verdict;
}

}  // namespace

TEST_CASE("A wrong prediction disagrees with a real measurement") {
  const Unit unit = point_of("unit.model = 'rossler'", Needs::unit).simulation.unit;
  const Exponent measured = transverse_exponents(unit, ring_network(3, 1, true), std::array{1.0}, {})[0];
  MasterStability msf(unit, {}, 2);
  // The right eigenvalue; its real part alone; and the right one at a strength that is 5% off.
  const std::vector<Exponent> predicted =
      msf(std::vector<std::complex<double>>{{1.5, 0.866}, 1.5, {1.575, 0.909}});
  CHECK(verdict_on(measured, predicted[0]) == Verdict::agrees);
  CHECK(verdict_on(measured, predicted[1]) == Verdict::disagrees);
  CHECK(verdict_on(measured, predicted[2]) == Verdict::disagrees);
}

TEST_CASE("The bias of a Jordan block is allowed on one side only") {
  const Spectrum chain{.eigenvalues = {1, 1}, .longest_chain = 29};
  CHECK(verdict_on({-0.690, 0}, {-0.693, 0}, chain) == Verdict::agrees);
  CHECK(verdict_on({-0.696, 0}, {-0.693, 0}, chain) == Verdict::disagrees);
  CHECK(verdict_on({-0.670, 0}, {-0.693, 0}, chain) == Verdict::disagrees);
  CHECK(verdict_on({-0.690, 0}, {-0.693, 0}) == Verdict::disagrees);
}

TEST_CASE("The exact size of a Jordan block replaces the bound on it") {
  Spectrum chain{.eigenvalues = {1, 2, 3}, .longest_chain = 29, .largest_jordan_block = 1};
  CHECK(verdict_on({-0.690, 0}, {-0.693, 0}, chain) == Verdict::disagrees);
  chain.eigenvalues.clear();
  for (int k = 0; k < 29; ++k) chain.eigenvalues.emplace_back(1 + 1e-6 * k);
  CHECK(verdict_on({-0.690, 0}, {-0.693, 0}, chain) == Verdict::agrees);
  CHECK(verdict_on({-0.690, 0}, {-0.693, 0}, {.eigenvalues = {1, 1}, .largest_jordan_block = 29}) ==
        Verdict::agrees);
}

TEST_CASE("Rounding in a Jordan block, or a missing eigenvalue, excuses a mismatch") {
  std::vector<Link> links = list_links(complete_network(20));
  std::erase_if(links, [](const Link& link) { return link.target == link.source + 1; });
  const Spectrum exact = laplacian_spectrum(make_network(20, links)).value_or(Spectrum());
  CHECK(verdict_on({-0.5, 0}, {-0.693, 0}, exact) == Verdict::inconclusive);
  CHECK(verdict_on({-0.693, 0}, {-0.693, 0}, exact) == Verdict::agrees);
  const Spectrum ends{.eigenvalues = {1, 2}, .partial = true};
  CHECK(verdict_on({-0.5, 0}, {-0.693, 0}, ends) == Verdict::inconclusive);
  CHECK(verdict_on({-0.8, 0}, {-0.693, 0}, ends) == Verdict::disagrees);
}

TEST_CASE("A comparison that tests nothing is not an agreement") {
  CHECK(verdict_on({-0.3, 0.1}, {-0.35, 0.1}) == Verdict::inconclusive);
  CHECK(verdict_on({}, {-0.35, 0.001}) == Verdict::inconclusive);
  CHECK(verdict_on({-0.35, 0.001}, {}) == Verdict::no_prediction);
  CHECK(verdict_on({-0.35, 0.001}, {-0.35, 0.001}, {.eigenvalues = {1, 1}, .uncertainty = 0.1}) ==
        Verdict::inconclusive);
}

TEST_CASE("A superstable prediction agrees with a tangent that falls to rounding") {
  CHECK(verdict_on({-36, 0.1}, {-infinity, 0}) == Verdict::agrees);
  CHECK(verdict_on({-infinity, 0}, {-35, 0}) == Verdict::agrees);
  CHECK(verdict_on({-2, 0.1}, {-infinity, 0}) == Verdict::disagrees);
  CHECK(verdict_on({-infinity, 0}, {-2, 0}) == Verdict::disagrees);
}

}  // namespace syncscape
