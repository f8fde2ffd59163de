// The pilot, against closed forms and against the same unit in other units of measure.
#include "sim/runs/unit_scales.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "models/catalogue.hpp"
#include "sim/runs/convergence.hpp"
#include "sim/runs/fitted_values.hpp"
#include "sim/runs/hidden_period.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

Unit pilot_unit(const std::string& equations, const std::string& more = "coupling.signal = 'all'") {
  return point_of(fmt::format("unit.equations = \"{}\"\n{}", equations, more), Needs::unit).simulation.unit;
}

UnitScales scales_from(const std::string& equations, const std::string& box = "") {
  return find_unit_scales(
      pilot_unit(equations, fmt::format("coupling.signal = 'all'\ninitial.box = {{ {} }}", box)));
}

}  // namespace

TEST_CASE("The pilot finds the cycle and the sizes of an oscillator in any units") {
  const double rate = GENERATE(1e-12, 1e-6, 1.0, 1e6, 1e12);
  const double size = GENERATE(1e-9, 1e9);
  CAPTURE(rate, size);
  // A circle of radius 1 in x/size and y·size, which is run through at this rate.
  const UnitScales scales = scales_from(
      fmt::format("u = x/{1}; v = y*{1}; g = 1 - u^2 - v^2; x' = {0}*{1}*(g*u - v); y' = {0}/{1}*(g*v + u)",
                  rate, size),
      fmt::format("x = [0, {}], y = [0, {}]", size, 1 / size));
  CHECK(scales.rest.empty());
  CHECK_THAT(scales.slow_time * rate, WithinRel(two_pi, 0.1));
  CHECK_THAT(scales.variables[0].size, WithinRel(0.7 * size, 1e-9));
  CHECK_THAT(scales.variables[1].size, WithinRel(0.7 / size, 1e-9));
  CHECK_THAT(scales.gain, WithinRel(1, 1e-9));
}

TEST_CASE("The pilot finds the rates and the point of a unit at rest") {
  // The eigenvalues are −5e3 ± 1e6 i, and it rests at (3e-9, 0).
  const UnitScales spring = scales_from("x' = v; v' = 3e3 - 1e12*x - 1e4*v", "x = [0, 1e-9], v = [0, 1e-3]");
  REQUIRE(spring.rest.size() == 2);
  CHECK_THAT(spring.rest[0], WithinRel(3e-9, 1e-9));
  CHECK(spring.variables[1].vanishes);
  CHECK(spring.spread == 0);
  CHECK_THAT(spring.rate, WithinRel(1e6, 1e-3));
  CHECK_THAT(spring.slow_time, WithinRel(2e-4, 1e-3));

  CHECK_THAT(scales_from("x' = -1e-6*x; y' = x - y").slow_time, WithinRel(1e6, 1e-3));
  CHECK_THAT(scales_from("x(t+1) = 0.999*x + 1").slow_time, WithinRel(-1 / std::log(0.999), 1e-6));
  // It starts at rest, to rounding, so the velocity takes its size from the position.
  const UnitScales hanging = scales_from("x' = v; v' = 1e4*(1 - 3*x) - v",
                                         "x = [0.3333333333333334, 0.3333333333333334], v = [0, 0]");
  CHECK_THAT(hanging.variables[1].size, WithinRel(std::sqrt(3e4) / 3, 0.2));
  // It never leaves 0, so only its cubic term has a size.
  CHECK_THAT(scales_from("x' = -x + 1e18*x^3", "x = [0, 0]").variables[0].size, WithinRel(1e-9, 1e-9));
  // With S + I conserved, the epidemic ends where ln S = 3 (S − 1).
  const UnitScales epidemic = scales_from("S' = -3*S*I; I' = 3*S*I - I", "S = [1, 1], I = [1e-9, 1e-9]");
  REQUIRE(epidemic.rest.size() == 2);
  CHECK_THAT(std::log(epidemic.rest[0]), WithinRel(3 * (epidemic.rest[0] - 1), 1e-4));
  CHECK(epidemic.variables[1].keeps_sign);
}

TEST_CASE("The pilot tells a dip from a rest, and a drive from the unit's own time") {
  // validation/reference/small_variables.py gives the period 109.236 and the least N, 3.2e-27.
  const UnitScales hunted = scales_from("N' = N*(1 - N/20) - N*P/(1 + N); P' = N*P/(1 + N) - 0.3*P");
  CHECK(hunted.rest.empty());
  CHECK_THAT(hunted.slow_time, WithinRel(109.2, 0.3));
  CHECK_THAT(hunted.variables[0].least, WithinRel(3e-27, 0.4));
  CHECK(hunted.variables[0].keeps_sign);

  const UnitScales driven = scales_from("x' = -x + 5*sin(0.01*t)");
  CHECK_THAT(driven.slow_time, WithinRel(100 * two_pi, 0.3));
  CHECK_THAT(driven.spread, WithinRel(5 / std::sqrt(2), 0.05));
  CHECK(scales_from("x' = x^2").diverges);
  for (const char* equation : {"x' = -x^3", "x' = -x*sqrt(abs(x))"})
    CHECK(std::isnan(scales_from(equation).slow_time));
}

TEST_CASE("The coupling sets the times of a phase that only turns") {
  const std::string speed = GENERATE("0", "1", "1e9");
  const Unit unit = pilot_unit("theta' = " + speed, "coupling.link.theta = 'sin(theta_j - theta_i)'");
  const UnitScales scales = find_unit_scales(unit);
  CHECK(std::isnan(scales.slow_time));
  CHECK_THAT(scales.variables[0].turn, WithinRel(two_pi, 1e-15));
  for (const double coupling : {1e-6, 1e6})
    CHECK_THAT(ScaleFit(*unit.model, scales, coupling).averaging_time(2000, 0) * coupling,
               WithinRel(2000, 1e-9));
}

TEST_CASE("A hidden period must leave both the unit and its coupling unchanged") {
  const auto period = [](const std::string& equations, const std::string& coupling) {
    const Unit unit = pilot_unit(equations, "coupling." + coupling);
    return hidden_period(*unit.model, unit.parameters, 0, PeriodOf::network);
  };
  CHECK_THAT(period("x' = 1 - cos(3*x)", "link.x = 'sin(2*(x_j - x_i))'"), WithinRel(two_pi, 1e-12));
  CHECK_THAT(period("x(t+1) = x + 0.3 + sin(2*pi*x)", "signal.x = 'sin(2*pi*x)'"), WithinRel(1, 1e-12));
  CHECK(period("x' = 1 - cos(x)", "signal = 'x'") == 0);
  CHECK(period("x' = 1 - 0.01*x", "link.x = 'sin(x_j - x_i)'") == 0);
  CHECK(period("x' = sin(x^2)", "link.x = 'sin(x_j - x_i)'") == 0);
  CHECK(period("x' = sin(sqrt(2)*x)", "link.x = 'sin(x_j - x_i)'") == 0);
}

TEST_CASE("The catalogue's units keep their starting values") {
  for (const std::string& name : file_names(model_catalogue())) {
    const SweepPoint point = point_of(fmt::format(
        "unit.model = '{}'\ncoupling.strength = 1\nnetwork = {{ generator = 'ring', nodes = 5 }}", name));
    CAPTURE(name, point.fit_remarks.moved);
    // The variables of these differ so much in size that each needs offsets of its own.
    const bool fits_spread = name == "jansen_rit" || name == "morris_lecar" || name == "rulkov";
    REQUIRE(point.fit_remarks.moved.size() == (fits_spread ? 1 : 0));
    if (fits_spread) CHECK(point.fit_remarks.moved[0].starts_with("initial.spread"));
    CHECK(point.fit_remarks.suited_sampling == point.simulation.sampling);
  }
}

TEST_CASE("Under noise, one low sample at the end is not synchrony") {
  ErrorSeries lucky({320, 1}, 0.05, true);
  ErrorSeries settled({320, 1}, 0.05, true);
  for (int time = 0; time <= 320; ++time) {
    lucky.add({time < 320 ? 0.2 : 0.01, 1});
    settled.add({time < 290 ? 0.2 : 0.01, 1});
  }
  CHECK(std::isnan(lucky.summary().sync_time));
  CHECK(settled.summary().sync_time == 290);
}

TEST_CASE("An error converges unless it levels off or only fluctuates") {
  const auto converges = [](const auto& error) {
    std::vector<double> squares(16);
    for (std::size_t k = 0; k < squares.size(); ++k)
      squares[k] = std::pow(error(1 + static_cast<double>(k) / 16), 2);
    return is_converging(squares);
  };
  CHECK(converges([](double t) { return std::exp(-0.1 * t); }));
  CHECK(converges([](double t) { return 1 / t; }));
  CHECK(converges([](double t) { return std::exp(-8 * t) * (2 + std::sin(40 * t)); }));
  CHECK(!converges([](double t) { return 1 + 3 * std::exp(-2 * t); }));
  CHECK(!converges([](double t) { return 1e-3 + 1e9 * std::exp(-20 * t); }));
  CHECK(!converges([](double t) { return 2 + std::sin(40 * t); }));
}

}  // namespace syncscape
