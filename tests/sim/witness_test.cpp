// The witnesses of exponents, and the retries. Figures that are not exact come from validation/reference/.
#include <fmt/format.h>

#include <cmath>

#include "sim/exponents/nearby_orbits.hpp"
#include "sim/exponents/spectrum_average.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/sim/interruptions.hpp"
#include "tests/sim/unit_fixtures.hpp"

namespace syncscape {
namespace {

const std::string van_der_pol = "x' = y; y' = (1 - x^2)*y - x";
/// Beside these offsets, the usual tolerance is too loose.
const std::string off_centre = "u = x - 300; v = y - 300; x' = v; y' = (1 - u^2)*v - u";
const std::string transient_chaos = "x' = 10*(y - x); y' = x*(23.3 - z) - y; z' = x*y - 8/3*z";

bool is_null_for(const Exponent& exponent, const std::string& words) {
  const SelfChecks checks = checks_of(exponent);
  return std::isnan(exponent.value) && std::ranges::any_of(checks, [&](const SelfCheck& check) {
           return !check.passed && check.cause.find(words) != std::string::npos;
         });
}

/// Van der Pol's largest exponent, which is 0, from averages that claim whatever `claim` gives for an
/// attempt.
Exponent with_claims(const std::function<Exponent(const Attempt&)>& claim) {
  const Unit unit = unit_from(van_der_pol, {2, 0});
  RetryPlan plan{.count = 1, .averaging = {.time = 2000}, .is_map = false, .is_joint = false};
  plan.average = [&](const Attempt& attempt, std::span<const std::size_t> /*numbers*/, const Checkpointer&) {
    Exponent exponent = claim(attempt);
    if (!exponent.orbit_failure)
      exponent.hear(Witness::zero_exponent, attempt.tightenings + attempt.postponements > 0);
    return Averages{{exponent}, 0, {2, 0}, {1, 1}};
  };
  plan.from_nearby_orbits = [&](std::size_t /*number*/, const Averages& from, const Averaging& stretch) {
    return parting_rate(unit, 0, from, stretch);
  };
  const auto first = [&](const Checkpointer&) { return std::vector{plan.average({}, {}, {})}; };
  return average_with_retries({&plan, 1}, first, {})[0][0];
}

}  // namespace

TEST_CASE("Only the witnesses that apply are consulted") {
  const auto [equations, of_pair, of_spectrum] = GENERATE(table<std::string, std::string, std::string>(
      {{van_der_pol, "zero_exponent stationarity", "zero_exponent divergence stationarity"},
       {"x' = y; y' = cos(t) - y - x", "zero_exponent stationarity", "zero_exponent divergence stationarity"},
       {"x' = y; y' = 1 - y - x", "stationarity", "divergence stationarity"},
       {"x(t+1) = 1 - 1.4*x^2 + y; y(t+1) = 0.3*x", "stationarity", "divergence stationarity"}}));
  const Unit unit = unit_from(equations, {0.1, 0.1}, 100);
  CHECK(check_names(pair_exponent(unit, 0.1, {.time = 1000})) == of_pair);
  CHECK(check_names(spectrum_of_unit(unit, {.time = 1000})[1]) == of_spectrum);
}

TEST_CASE("A network's spectrum sums to its divergence, with signals and with links") {
  ModelSource source{{van_der_pol}};
  const bool has_link = GENERATE(false, true);
  (has_link ? source.links : source.signals).push_back({"y", {has_link ? "tanh(y_j - 2*y_i)" : "y + y^3/9"}});
  const Simulation simulation{
      .unit = unit_from(source, {1, 1}, 20),
      .network = std::make_shared<Network>(connect(3, {{0, 1}, {1, 2}, {0, 2}}, true)),
      .strength = 0.4};
  CHECK(check_names(spectrum_of(simulation, 6, {.time = 500})[0]) == "zero_exponent divergence stationarity");
}

TEST_CASE("A steep switch is resolved, however steep") {
  const double steepness = GENERATE(1e2, 1e6, 1e8);
  const Unit unit = unit_from(fmt::format("x' = v; v' = a; a' = -0.5*a - v - x + tanh({}*x)", steepness),
                              {0.05, 0.95, 0.05}, 50);
  const std::vector<Exponent> spectrum = spectrum_of_unit(unit, {.time = 3000});
  const std::array expected{0.1644, 0.0, -0.6644};
  for (std::size_t k = 0; k < 3; ++k) CHECK_THAT(spectrum[k].value, WithinAbs(expected[k], 0.015));
  CHECK_THAT(spectrum[1].value, WithinAbs(0, 0.002));
  CHECK_THAT(pair_exponent(unit, 0.05, {.time = 3000}).value, WithinAbs(0.0644, 0.015));
}

TEST_CASE("A steep switch of the signal is resolved, although the orbit does not feel it") {
  // With x = sin t, the tangent of x shrinks at the mean rate 1 + a ⟨H'(x)⟩, and ⟨H'⟩ = 2/π.
  const Unit unit = unit_from(
      ModelSource{.equations = {"x' = cos(t) + sin(t) - x"}, .signals = {{"x", {"tanh(1e5*x)"}}}}, {0});
  CHECK_THAT(pair_exponent(unit, 0.5, {.time = 1000}).value, WithinAbs(-1 - 2 / std::numbers::pi, 0.003));
}

TEST_CASE("An orbit that crosses a jump has no exponent") {
  const Unit relay = unit_from("x' = y; y' = -x + 0.5*sign(y) - 0.3*y", {1, 1}, 50);
  CHECK(is_null_for(pair_exponent(relay, 0.02, {.time = 500}), "crosses a jump"));
  CHECK(check_names(spectrum_of_unit(relay, {.time = 500})[1]) == "!zero_exponent");

  const Unit reset = unit_from(ModelSource{.equations = {"v' = 1.5 - v"}, .periods = {{"v", 1}}}, {0.5});
  CHECK(is_null_for(pair_exponent(reset, 0, {.time = 100}), "not periodic"));
  CHECK(is_null_for(spectrum_of_unit(reset, {.time = 100})[0], "not periodic"));

  ModelSource source{{van_der_pol}};
  const bool has_link = GENERATE(false, true);
  (has_link ? source.links : source.signals)
      .push_back({"y", {has_link ? "sign(x_j) - sign(x_i)" : "sign(x)"}});
  const Unit sender = unit_from(source, {2, 0}, 50);
  CHECK(is_null_for(pair_exponent(sender, 0.02, {.time = 500}), "crosses a jump"));
  CHECK_THAT(pair_exponent(sender, 0, {.time = 500}).value, WithinAbs(0, 0.004));
}

TEST_CASE("Kinks, switches in t and jumps that the orbit has left behind keep their exponents") {
  const auto [equations, expected] = GENERATE(table<std::string, double>(
      {{"x' = -x + sign(sin(t)); y' = x - 2*y", -1},
       {"x' = -(1 + heaviside(sin(t)))*x + 1; y' = x - 3*y", -1.5},
       {"x' = cos(t) + sin(t) - x; y' = heaviside(x)*x - 40*y", -1},
       {"x' = cos(t) + sin(t) - x; y' = 1 - (0.25 + abs(x))*y", -0.25 - 2 / std::numbers::pi},
       {"x' = 3 + sin(t) - x + 0.5*sign(x - 1); y' = x - 2*y", -1}}));
  CAPTURE(equations);
  const Unit unit = unit_from(equations, {0, 0});
  CHECK_THAT(pair_exponent(unit, 0, {.time = 500}).value, WithinAbs(expected, 0.003));
  CHECK_THAT(spectrum_of_unit(unit, {.time = 500})[0].value, WithinAbs(expected, 0.003));
}

TEST_CASE("A tolerance that is too loose is noticed, and tightened") {
  const Unit unit = unit_from(van_der_pol, {2, 0}, 50);
  const Averaging loose{.tolerance = 0.02};
  const Simulation lone{.unit = unit};
  CHECK(average_spectra(std::array{SpectrumSubject{&lone, loose}}, 2, {})[0].exponents[0].is_doubted_by(
      Witness::zero_exponent));
  const std::vector<Exponent> spectrum = spectrum_of_unit(unit, loose);
  CHECK(check_names(spectrum[0]) == "zero_exponent divergence stationarity tighter_tolerance nearby_orbits");
  CHECK_THAT(spectrum[0].value, WithinAbs(0, 2e-4));
  CHECK_THAT(spectrum[1].value, WithinAbs(-1.059377, 1e-3));

  const Exponent of_pair = pair_exponent(unit_from(off_centre, {302, 300}, 50), 0.01, {});
  CHECK_THAT(of_pair.value, WithinAbs(-0.02, 2e-4));
}

TEST_CASE("A spectrum that does not sum to the divergence is doubted") {
  std::vector<Exponent> exponents{{0.9, 0.003}, {0, 0.001}, {-14.57, 0.003}};
  const double excess = GENERATE(0.0, 0.1, -0.1);
  hear_divergence(exponents, excess, {});
  CHECK(check_names(exponents[1]) == (excess == 0 ? "divergence" : "!divergence"));
}

TEST_CASE("The costly witnesses take away a value that they cannot confirm") {
  const Exponent right = with_claims([](const Attempt&) { return Exponent{0, 1e-4}; });
  CHECK(check_names(right) == "zero_exponent tighter_tolerance nearby_orbits");
  CHECK(right.value == 0);
  const Exponent wrong = with_claims([](const Attempt&) { return Exponent{0.1, 1e-4}; });
  CHECK(check_names(wrong) == "zero_exponent tighter_tolerance !nearby_orbits");
  CHECK(is_null_for(wrong, "two nearby orbits"));
  const Exponent restless =
      with_claims([](const Attempt& attempt) { return Exponent{0.1 * (3 - attempt.tightenings), 1e-4}; });
  CHECK(check_names(restless) == "zero_exponent !tighter_tolerance");
  CHECK(is_null_for(restless, "measure.tolerance"));
}

TEST_CASE("Transient chaos is waited out") {
  Unit unit = unit_from(transient_chaos, {0, 0, 0}, 50);
  unit.box = {{-15, 15}, {-15, 15}, {10, 40}};
  const std::uint64_t seed = GENERATE(1, 2, 3, 4);
  // At rest, this is the largest real part of the eigenvalues of DF − 2 DH.
  ModelSource source{.equations = {transient_chaos}, .signals = {{"x", {"x"}}}};
  unit.model = unit_from(source, {}).model;
  CHECK_THAT(pair_exponent(unit, 1, {.time = 5000, .seed = seed}).value, WithinAbs(-0.297717, 2e-4));
}

TEST_CASE("An exponent that never settles has no value, except in a survey") {
  const Unit unit = unit_from("x' = -(1 + t/100)*x", {0});
  CHECK(is_null_for(pair_exponent(unit, 0, {.time = 100}), "time.transient"));
  CHECK(check_names(spectrum_of_unit(unit, {.time = 100})[0]) == "zero_exponent divergence !stationarity");
  CHECK_THAT(pair_exponent(unit, 0, {.time = 100, .is_survey = true}).value, WithinAbs(-1.6, 0.02));
}

TEST_CASE("A variable that underflows although it should recover leaves no exponent") {
  const Unit lost = unit_from("x' = x*(1 - 1000*sin(t) - x)", {1});
  CHECK(is_null_for(pair_exponent(lost, 0, {.time = 200}), "logarithm"));
  CHECK(is_null_for(spectrum_of_unit(lost, {.time = 200})[0], "logarithm"));
  const Unit extinct = unit_from("x' = x*(3*sin(t) - 2 - x)", {1});
  CHECK_THAT(pair_exponent(extinct, 0, {.time = 2000}).value, WithinAbs(-2, 0.003));
  CHECK_THAT(spectrum_of_unit(extinct, {.time = 2000})[0].value, WithinAbs(-2, 0.003));
}

TEST_CASE("An orbit is called unbounded only if a tighter integration agrees") {
  const Exponent escaped{.orbit_failure = {FailureKind::unbounded, 7}};
  const Exponent recovered = with_claims(
      [&](const Attempt& attempt) { return attempt.tightenings == 0 ? escaped : Exponent{0, 1e-4}; });
  CHECK(!recovered.orbit_failure);
  CHECK(recovered.value == 0);
  int tightenings = 0;
  const Exponent confirmed = with_claims([&](const Attempt& attempt) {
    tightenings = attempt.tightenings;
    return escaped;
  });
  CHECK(confirmed.orbit_failure.kind == FailureKind::unbounded);
  CHECK(tightenings == 1);
}

TEST_CASE("Standard errors cover the error on a cycle whose period fits the blocks, and at rest") {
  // The exponent is −1, and the tangent swings e^6-fold in each period.
  const Unit cycle = unit_from("x' = -(1 + 3*cos(t))*x", {0});
  for (const double detuning : {1.0, 1.003, 1.01, 1.02}) {
    const Exponent exponent = pair_exponent(cycle, 0, {.time = 32 * 2 * std::numbers::pi * detuning});
    CHECK_THAT(exponent.value, WithinAbs(-1, 3 * exponent.se));
  }
  const Exponent at_rest = pair_exponent(unit_from("x' = 2 - x", {0}), 1.5, {});
  CHECK_THAT(at_rest.value, WithinAbs(-4, 3 * at_rest.se));
  CHECK(at_rest.se < 1e-3);
}

TEST_CASE("Standard errors cover the errors of the steps in a deep dip, and in a fast rotation") {
  // x falls to 10⁻³⁹ in each period. The mean of x² is 0.3, so the exponent is 0.3 − 3 × 0.3.
  const Exponent dipping = pair_exponent(unit_from("x' = x*(0.3 + 45*cos(t) - x^2)", {1}), 0, {});
  CHECK_THAT(dipping.value, WithinAbs(-0.6, 3 * dipping.se));
  CHECK(dipping.se < 2e-3);
  const Exponent turning = pair_exponent(unit_from("x' = 30*y - x/100; y' = -30*x - y/100", {0, 0}), 0, {});
  CHECK_THAT(turning.value, WithinAbs(-0.01, 3 * turning.se));
  CHECK(turning.se < 2e-3);
}

TEST_CASE("The standard error of a slow approach covers its bias") {
  // x = 1/√(2t) and the tangent shrinks as t^(−3/2), so the exponent is 0 but every block is negative.
  const Exponent exponent = pair_exponent(unit_from("x' = -x^3", {1}), 0, {});
  CHECK(exponent.value < 0);
  CHECK(exponent.value > -4 * exponent.se);
}

TEST_CASE("Retries give the same bits alone, in a batch, and after interruptions") {
  // The first orbit changes its exponent late, and the second needs a tighter tolerance.
  const Unit unit = GENERATE(unit_from("x' = y; y' = (0.5 - tanh(t - 60) - x^2)*y - x", {1, 1}),
                             unit_from(off_centre, {302, 300}));
  const Averaging averaging{.time = 300};
  const TangentSystem system{.form = TangentForm::real_mode, .couplings = {0, 0.1, 3, 40}};
  const auto modes = [&](Checkpointer checkpointer) {
    return growth_of(unit, {&system, 1}, averaging, std::move(checkpointer));
  };
  const auto spectrum = [&](Checkpointer checkpointer) {
    return spectrum_of({.unit = unit}, 2, averaging, std::move(checkpointer));
  };
  std::vector<Exponent> together = modes({});
  for (std::size_t k = 0; k < together.size(); ++k) {
    const TangentSystem one{.form = system.form, .couplings = {system.couplings[k]}};
    CHECK(std::isfinite(together[k].value));
    Exponent alone = growth_of(unit, {&one, 1}, averaging)[0];
    CHECK(to_bytes(alone) == to_bytes(together[k]));
  }
  std::size_t interruptions = 0;
  std::vector<Exponent> resumed = with_interruptions(modes, 37, interruptions);
  CHECK(to_bytes(resumed) == to_bytes(together));
  resumed = with_interruptions(spectrum, 37, interruptions);
  together = spectrum({});
  CHECK(to_bytes(resumed) == to_bytes(together));
  CHECK(interruptions > 20);
}

}  // namespace syncscape
