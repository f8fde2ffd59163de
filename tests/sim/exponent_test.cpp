#include <cmath>

#include "networks/generators/generators.hpp"
#include "sim/exponents/transverse_exponent.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

Unit unit_of(const std::string& equations) {
  return point_of("coupling.signal = 'all'\nunit.equations = \"" + equations + '"', Needs::unit)
      .simulation.unit;
}

Exponent exponent_of(const Unit& unit, const Network& network, double strength, double time) {
  return transverse_exponents(unit, network, std::array{strength}, {.time = time})[0];
}

}  // namespace

TEST_CASE("The exponent holds when the orbit sinks below the tolerance") {
  CHECK_THAT(exponent_of(unit_of("x' = -x"), complete_network(3), 0, GENERATE(0.5, 30.0, 20000.0)).value,
             WithinAbs(-1, 1e-4));
}

TEST_CASE("The exponent follows the clock, and the direction of links") {
  // Directed, the star has the one eigenvalue 1; reversed it has a second 0.
  const Unit unit = unit_of("x' = -x*cos(t)^2");
  CHECK_THAT(exponent_of(unit, connect(3, {{0, 1}, {0, 2}}, true), 2, 2000).value, WithinAbs(-2.5, 1e-3));
  CHECK_THAT(exponent_of(unit, connect(3, {{1, 0}, {2, 0}}, true), 2, 2000).value, WithinAbs(-0.5, 1e-3));
}

TEST_CASE("A long chain does not amplify rounding, wherever its root is") {
  Unit unit =
      point_of("unit = { equations = 'x(t+1) = 2*x', dither = false }\ninitial.box.x = [0, 0]", Needs::unit)
          .simulation.unit;
  std::vector<Link> links;
  for (Node k = 0; k + 1 < 30; ++k) links.push_back({(7 * k + 11) % 30, (7 * k + 18) % 30});
  CHECK_THAT(exponent_of(unit, make_network(30, links), 0.75, 20000).value, WithinAbs(-std::log(2), 0.005));
}

TEST_CASE("An exponent has the same bits alone and beside others") {
  const Unit unit = point_of("unit.model = 'rossler'", Needs::unit).simulation.unit;
  const Network network = signed_network(6, 20, 1);
  const std::vector<double> strengths{0, 0.3, 1, 5, 20, 0.01, -0.2, 60, 2};
  for_each_instruction_set([&] {
    const std::vector<Exponent> together = transverse_exponents(unit, network, strengths, {.time = 100});
    for (std::size_t k = 0; k < strengths.size(); ++k)
      CHECK(together[k].value == exponent_of(unit, network, strengths[k], 100).value);
  });
}

TEST_CASE("The standard error matches the scatter between seeds") {
  const Unit unit = point_of("unit.equations = 'x(t+1) = 3.8*x*(1 - x)'", Needs::unit).simulation.unit;
  RunningMean values;
  RunningMean claimed;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const Exponent exponent =
        transverse_exponents(unit, complete_network(2), std::array{0.0}, {.time = 5000, .seed = seed})[0];
    values.add(exponent.value);
    claimed.add(exponent.se);
  }
  CHECK_THAT(claimed.mean(), WithinRel(values.standard_error() * std::sqrt(60), 0.3));
}

TEST_CASE("An exponent that cannot be found has a reason") {
  CHECK(exponent_of(unit_of("x' = 1 + x^2"), complete_network(2), 1, 100).orbit_failure.kind ==
        FailureKind::unbounded);
  CHECK(exponent_of(unit_of("x' = -x"), complete_network(2), 1e9, 100).tangent_failure.kind ==
        FailureKind::stalled);
}

}  // namespace syncscape
