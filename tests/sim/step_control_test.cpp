// Step control has no scale of its own. Figures that are not exact come from validation/reference/.
#include <fmt/format.h>

#include <cmath>
#include <regex>

#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/sim/unit_fixtures.hpp"

namespace syncscape {
namespace {

const std::string prey = "N' = N*(1 - N/20) - N*P/(1 + N); P' = N*P/(1 + N) - 0.3*P";

void check_value(const Exponent& exponent, double expected, double largest_se, double uncertainty = 0) {
  CAPTURE(check_names(exponent), exponent.se);
  CHECK(exponent.se <= largest_se);
  CHECK_THAT(exponent.value, WithinAbs(expected, 4 * exponent.se + uncertainty));
}

/// The same flow of x, y and z, sped up by `rate`, with each variable multiplied by its factor.
Unit rescaled(const std::vector<std::string>& rates, std::vector<double> start, double rate,
              std::span<const double> factors) {
  const std::string names = "xyz";
  std::string equations;
  for (std::size_t k = 0; k < rates.size(); ++k) {
    std::string text = rates[k];
    for (std::size_t other = 0; other < rates.size(); ++other) {
      text = std::regex_replace(text, std::regex(fmt::format(R"(\b{}\b)", names[other])),
                                fmt::format("({}/{})", names[other], factors[other]));
    }
    equations += fmt::format("{}' = {}*({})\n", names[k], rate * factors[k], text);
    start[k] *= factors[k];
  }
  return unit_from(equations, start, 100 / rate);
}

struct Ending {
  std::vector<double> state;
  Failure failure;
  std::size_t attempts = 0;
};

Ending integrate(const std::string& equations, const std::vector<double>& start, double end,
                 double tolerance = 1e-9, double begin = 0, std::span<const VariableScale> scales = {}) {
  const FlushSubnormals flush;
  const Unit unit = unit_from(equations, start);
  const Layout layout{start.size(), 1, 1};
  VectorField field(*unit.model, nullptr, layout);
  StepperStart first{layout.buffer(), begin, end};
  write_lane(layout, 0, start, first.state);
  const auto stepper = make_stepper(unit, {.tolerance = tolerance}, field, first);
  stepper->expect_scales(0, scales);
  Ending ending{start};
  while (ending.attempts < 1'000'000 && stepper->advance(end)) ++ending.attempts;
  read_lane(layout, 0, stepper->state(), ending.state);
  ending.failure = stepper->failure(0);
  return ending;
}

}  // namespace

TEST_CASE("Exponents do not depend on the units of time or of any variable") {
  using Numbers = std::vector<double>;
  const auto [rates, start, expected] = GENERATE(table<std::vector<std::string>, Numbers, Numbers>(
      {// Van der Pol's cycle, and a variable that it drives from 0.
       {{"y", "(1 - x^2)*y - x", "x^2 - 3*z"}, {1, 0, 0}, {0, -1.059377, -3}},
       // A pendulum that comes to rest at a slant, and a variable that dies out.
       {{"y", "0.5 - 0.4*y - sin(x)", "-z"}, {0, 0, 1}, {-0.2, -0.2, -1}},
       {{"x*(1 - x/20) - x*y/(1 + x)", "x*y/(1 + x) - 0.3*y"}, {1, 1}, {0, -0.23762}}}));
  const double rate = GENERATE(1e-6, 1e6);
  const Numbers factors = GENERATE(Numbers{1e9, 1e-9, 1e-4}, Numbers{1e-9, 1e5, 1e9});
  CAPTURE(rates, rate, factors);
  const Unit unit = rescaled(rates, start, rate, factors);
  const Averaging averaging{.time = 4000 / rate};
  const std::vector<Exponent> spectrum = spectrum_of_unit(unit, averaging);
  for (std::size_t k = 0; k < expected.size(); ++k)
    check_value(spectrum[k], expected[k] * rate, 0.05 * rate, 1e-5 * rate);
  check_value(pair_exponent(unit, 0.1 * rate, averaging), (expected[0] - 0.2) * rate, 0.02 * rate);
}

TEST_CASE("A fast Lorenz system has its spectrum") {
  const std::vector<Exponent> spectrum = spectrum_of_unit(
      unit_from("x' = 1e6*(y - x); y' = 1e5*(x*(28 - z) - y); z' = 1e5*(x*y - 8/3*z)", {1, 1, 20}, 5e-4),
      {.time = 5e-3});
  check_value(spectrum[0], 9.056e4, 3e3);
  check_value(spectrum[1], 0, 2e3);
  check_value(spectrum[2], -1.45723e6, 3e3);
}

TEST_CASE("A laser in seconds and cubic centimetres has the exponent of its resting point") {
  const Unit unit = unit_from(
      "G = 3e-6*(N - 1.2e18)/(1 + 3.4e-17*S)\nN' = 0.05/(1.602e-19*9e-11) - G*S - N/3e-9\n"
      "S' = 0.44*G*S - S/1e-12 + 0.44*4e-4*N/3e-9",
      {0, 1}, 2e-8);
  check_value(pair_exponent(unit, 1e9, {.time = 1e-7}), -2.41256e10, 1e8);
  for (const Exponent& exponent : spectrum_of_unit(unit, {.time = 1e-7}))
    check_value(exponent, -2.21256e10, 1e8);
}

TEST_CASE("A variable that drifts, or swings far from 0, is held to what happens to it") {
  // Every cycle has the exponent 0.
  for (const Unit& unit :
       {unit_from("p' = 1.01 - sin(p)", {0}, 100), unit_from("p' = 1.01 - sin(p)", {1e4}),
        unit_from("u = x - 1e4; v = y - 1e4; x' = v; y' = (1 - u^2)*v - u", {1e4 + 2, 1e4}, 50)}) {
    CHECK_THAT(pair_exponent(unit, 0, {}).value, WithinAbs(0, 3e-4));
    CHECK_THAT(spectrum_of_unit(unit, {})[0].value, WithinAbs(0, 3e-4));
  }
}

TEST_CASE("A unit that is far too fast for the duration stalls, and does not diverge") {
  const double begin = GENERATE(0.0, -400.0);
  CHECK(integrate("x' = 1e11*y; y' = -1e11*(x + x^3)", {1, 0}, 400, 1e-9, begin).failure.kind ==
        FailureKind::stalled);
}

TEST_CASE("A variable that falls to 1e-100 comes back as it should") {
  // ln x = −115 (1 − cos t). In the second pair, x and y are tiny together and feed each other.
  CHECK_THAT(integrate("x' = -115*sin(t)*x", {1}, std::numbers::pi).state[0],
             WithinRel(std::exp(-230), 1e-5));
  const Ending pair = integrate("x' = y - (1 + 115*sin(t))*x; y' = x - (1 + 115*sin(t))*y; z' = 1 - z",
                                {0.5, 1.5, 0}, 2 * std::numbers::pi);
  CHECK_THAT(pair.state[0], WithinRel(1 - std::exp(-4 * std::numbers::pi) / 2, 1e-5));
}

TEST_CASE("One node's tiny variable keeps its accuracy beside another node's large one") {
  const Simulation simulation{.unit = unit_from("x' = -40*y*sin(t)*x; y' = 0", {1, 1}),
                              .network = std::make_shared<Network>(complete_network(2)),
                              .initial = {.state = {1, 1, 1, 0}},
                              .sampling = {2 * std::numbers::pi, 2 * std::numbers::pi}};
  CHECK_THAT(trajectory(simulation).back()[0], WithinRel(1, 1e-5));
}

TEST_CASE("Populations and intensities that all but vanish have their exponents") {
  const std::vector<Exponent> of_prey = spectrum_of_unit(unit_from(prey, {1, 1}, 500), {});
  check_value(of_prey[0], 0, 5e-4);
  check_value(of_prey[1], -0.23762, 2e-3);
  // On a cycle, H(x) = x gives Λ(a) = −a.
  check_value(pair_exponent(unit_from(prey, {1, 1}, 500), 0.005, {}), -0.01, 5e-4);

  const Unit epidemic = unit_from(
      "c = 1800*(1 + 0.28*cos(2*pi*t)); S' = 0.02*(1 - S) - c*S*I; E' = c*S*I - 35.86*E; I' = 35.84*E - "
      "100.02*I",
      {0.06, 0.001, 0.001}, 20);
  check_value(spectrum_of_unit(epidemic, {.time = 300})[0], 0.322, 0.07, 0.004);
  check_value(pair_exponent(epidemic, 0, {.time = 300}), 0.322, 0.07, 0.004);

  const Unit laser = unit_from("I' = 1000*I*(D - 1 - 0.1*cos(25*t)); D' = 2 - D - D*I", {1, 1}, 20);
  check_value(spectrum_of_unit(laser, {.time = 200})[0], 2.249, 0.2, 0.016);
  check_value(pair_exponent(laser, 0, {.time = 200}), 2.249, 0.2, 0.016);
}

TEST_CASE("A map's population can crash in one step") {
  // The second step undoes the first.
  const Simulation simulation{.unit = unit_from("x(t+1) = x*exp(y); y(t+1) = -y", {1, -60}),
                              .network = std::make_shared<Network>(complete_network(2)),
                              .initial = {.state = {1, -60, 1, -60}},
                              .sampling = {2, 1}};
  CHECK_THAT(trajectory(simulation).back()[0], WithinRel(1, 1e-5));
}

TEST_CASE("Variables that die out, or are only rounding, cost few steps") {
  const auto [equations, most_attempts] = GENERATE(table<std::string, std::size_t>(
      {{"x' = -x; y' = -2*y", 40'000},
       {"x' = y; y' = 0.3 - y - sin(x)", 8'000},
       {"x' = cos(t/50); y' = z - y; z' = sin(x)^2 + cos(x)^2 - 1 - z", 8'000},
       {"x' = cos(t/50); y' = sin(x)^2 + cos(x)^2 - 1 - y", 8'000}}));
  CAPTURE(equations);
  const Ending ending = integrate(equations + (equations.ends_with('z') ? "" : "; z' = 0"), {1, 0, 0}, 5000);
  CHECK(!ending.failure);
  CHECK(ending.attempts < most_attempts);
  CHECK(std::abs(ending.state[1]) < 1e-9);
}

TEST_CASE("Variables can set out from 0 as high powers of t, or at a switch") {
  const double begin = GENERATE(0.0, -100.0);
  std::string chain = "x0' = 1";
  for (int k = 1; k < 20; ++k) chain += fmt::format("; x{}' = {}*x{}", k, k + 1, k - 1);
  CHECK_THAT(integrate(chain, std::vector<double>(20), begin + 2, 1e-9, begin).state[19],
             WithinRel(std::pow(2, 20), 1e-6));
  const Ending switched =
      integrate("x' = 1e-20*heaviside(t - 5); y' = max(0, t - 6)", {0, 0}, 10, 1e-9, begin);
  CHECK_THAT(switched.state[0], WithinRel(5e-20, 1e-7));
  CHECK_THAT(switched.state[1], WithinRel(8, 1e-7));
}

TEST_CASE("A state that sticks to a jump ends the run soon, as chattering") {
  const auto [equations, tolerance] =
      GENERATE(table<std::string, double>({{"x' = v; v' = -0.3*x - 0.5*sign(v)", 1e-9},
                                           {"x' = v; v' = -0.3*x - 0.5*sign(v)", 1e-3},
                                           {"x' = v; v' = -x - 2*sign(v - 1)", 1e-9}}));
  CAPTURE(equations, tolerance);
  const Ending ending = integrate(equations, {1, 2}, 100, tolerance);
  CHECK(ending.failure.kind == FailureKind::chattering);
  CHECK(ending.attempts < 50'000);
}

TEST_CASE("A run that plainly runs away ends early, and one that levels off does not") {
  const std::vector<VariableScale> usual(2, {.size = 1});
  // The radius is e^t and the spiral turns at that rate, so the steps go as the radius.
  const std::string spiral = "r = sqrt(x^2 + y^2); x' = x - r*y; y' = y + r*x";
  const Ending runaway = integrate(spiral, {1, 0}, 100, 1e-5, 0, usual);
  CHECK(runaway.failure.kind == FailureKind::unbounded);
  CHECK(runaway.attempts < 20'000);

  // It would never reach t = 100, but it can reach t = 10.
  const Ending brief = integrate(spiral, {1, 0}, 10, 1e-7, 0, usual);
  CHECK(!brief.failure);
  CHECK_THAT(std::hypot(brief.state[0], brief.state[1]), WithinRel(std::exp(10), 1e-3));

  // This one turns no faster as it grows, and settles at a radius of 10⁹.
  const Ending settled = integrate("g = 1 - sqrt(x^2 + y^2)/1e9; x' = g*x - 300*y; y' = g*y + 300*x", {1, 0},
                                   40, 1e-9, 0, usual);
  CHECK(!settled.failure);
  CHECK_THAT(std::hypot(settled.state[0], settled.state[1]), WithinRel(1e9, 1e-4));
}

TEST_CASE("An escape is told from a stall in any units") {
  const double unit = GENERATE(1e-12, 1.0, 1e12);
  CHECK(integrate(fmt::format("x' = x^2/{}", unit), {unit}, 10).failure.kind == FailureKind::unbounded);
  // It turns ever faster as it grows, and so would never overflow.
  const std::string spiral = fmt::format("w = sqrt(x^2 + y^2)/{}; x' = x - w*y; y' = y + w*x", unit);
  CHECK(integrate(spiral, {unit, 0}, 100, 1e-5).failure.kind == FailureKind::unbounded);
  CHECK(integrate(fmt::format("x' = -{0}^2/x; y' = 1e6*{0}", unit), {unit, 0}, 10).failure.kind ==
        FailureKind::stalled);
}

}  // namespace syncscape
