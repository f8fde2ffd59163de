// Sums over the inputs that stand inside the equations, and numbers that are written as expressions.
#include <cmath>
#include <numbers>

#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const std::string fed_ring =
    "network = { generator = 'ring', nodes = 4 }\ntime.duration = 20\nmeasure.averaging_time = 400\n";

void check_both_exponents(const Report& report, double expected) {
  CAPTURE(report.text("0/notes"));
  CHECK_THAT(report.number("0/measured/exponent"), WithinAbs(expected, 1e-3));
  CHECK_THAT(report.number("0/predicted/exponent"), WithinAbs(expected, 1e-3));
  CHECK(report.text("0/verdict") == "agrees");
}

}  // namespace

TEST_CASE("A summed input moves the synchronous state, and its modes have their closed forms") {
  // x' = −x + tanh(u) with u = 2 mean(x_j) rests at x = tanh 2x. The mode of an eigenvalue μ of the averaging
  // matrix has the exponent −1 + 2μ (1 − x²), and μ is 1, ±0.5 and −1 on a ring of six.
  double rest = 1;
  for (int k = 0; k < 100; ++k) rest = std::tanh(2 * rest);
  const double gain = 2 * (1 - rest * rest);
  const ScratchFolder folder;
  const std::string link = GENERATE("x_j", "log(exp(x_j + x_i*x_j)/exp(x_i*x_j))");
  const std::string scenario = "unit.equations = \"x' = -x + tanh(u)\"\ninitial.box.x = [0.5, 1]\n" +
                               fed_ring + "coupling = { strength = 2, link.u = '" + link + "' }";
  check_both_exponents(run_scenario(scenario, {"network.nodes=6"}), -1 + gain / 2);
  const Report spectrum({"lyapunov", write_file("ring.toml", scenario), "--set", "network.nodes=6"});
  for (std::size_t k = 0; const double share : {1.0, 0.5, 0.5, -0.5, -0.5, -1.0})
    CHECK_THAT(spectrum.number("0/lyapunov/exponents/" + std::to_string(k++)),
               WithinAbs(-1 + share * gain, 2e-3));
}

TEST_CASE("A summed input of differences has stable strengths, and is divided by a factor on the left") {
  // The ring's least eigenvalue is 2 and its mean input 2, so the exponent is (1 − 3ε)/4, less 2ε for a
  // direct signal.
  const ScratchFolder folder;
  const std::string unit =
      "unit.equations = \"4*x' = x - x^3 + 3*sin(u); y' = -y\"\ninitial.box.x = [0, 0]\n" + fed_ring;
  const Report report = run_scenario(unit + "coupling = { strength = 0.5, signal.u = 'x' }");
  check_both_exponents(report, (1 - 1.5) / 4);
  CHECK_THAT(report.number("0/predicted/stable_strengths/0/0"), WithinAbs(1.0 / 3, 0.01));
  check_both_exponents(run_scenario(unit + "coupling = { strength = 0.5, signal = { u = 'x', x = 'x' } }"),
                       -0.125 - 0.5);
}

TEST_CASE("A summed input that is only added gives the run of an ordinary link") {
  const ScratchFolder folder;
  const std::string method = GENERATE("dopri5", "taylor", "rk4");
  const std::string common =
      fed_ring + "time.method = '" + method +
      "'\ninitial.state = [0.1, 2, 1, -1]\ncoupling.strength = 0.3\nmeasure.exponent = false\n";
  const auto final_error = [&](const std::string& input, const std::string& key) {
    return run_scenario(common + "unit.equations = \"x' = cos(t) - 0.1*erf(x)" + input + "\"\n",
                        {"coupling.link." + key + "='x_j*expm1(-x_i^2)'"})
        .number("0/measured/final_error");
  };
  const double plain = final_error("", "x");
  const double summed = final_error(" + log1p(expm1(u))", "u");
  CHECK(plain > 1e-3);
  CHECK_THAT(summed, WithinRel(plain, 1e-6));
}

TEST_CASE("A map and a driven flow with a summed input have the exponents of their modes") {
  const ScratchFolder folder;
  // A pair has μ = ±1, and rests at 0.
  const std::string pair =
      "network = { generator = 'complete', nodes = 2 }\ncoupling = { strength = 0.2, link.u = 'x_j' }\n";
  const Report map({"lyapunov", write_file("map.toml", pair + "unit.equations = 'x(t+1) = sin(0.5*x + u)'")});
  CHECK_THAT(map.number("0/lyapunov/exponents/0"), WithinAbs(std::log(0.7), 1e-4));
  CHECK_THAT(map.number("0/lyapunov/exponents/1"), WithinAbs(std::log(0.3), 1e-4));
  // The mean of sin² t is 1/2.
  const Report flow({"lyapunov",
                     write_file("flow.toml", pair + "unit.equations = \"x' = cos(t) - x + u*sin(t)^2\""),
                     "--set", "measure.averaging_time=2000"});
  CHECK_THAT(flow.number("0/lyapunov/exponents/0"), WithinAbs(-0.9, 1e-3));
  CHECK_THAT(flow.number("0/lyapunov/exponents/1"), WithinAbs(-1.1, 1e-3));
  CHECK(flow.text("0/checks").find("false") == std::string::npos);
}

TEST_CASE("Where a summed input leaves no synchrony or no linearization, the notes say so") {
  const ScratchFolder folder;
  const Report unequal = run_scenario("unit.model = 'wilson_cowan'\ncoupling.strength = 0.6\n" + fed_ring,
                                      {"network.generator=star"});
  CHECK(unequal.text("0/measured/exponent") == "null");
  CHECK_THAT(unequal.text("0/notes"), mentions("total input"));
  const Report kinked = run_scenario(
      "unit.equations = \"x' = -x + max(0, u)\"\ncoupling = { strength = 1, signal.u = 'x' }\n" + fed_ring);
  CHECK_THAT(kinked.text("0/notes"), mentions("kink"));
  CHECK(kinked.text("0/verdict") != "agrees");
}

TEST_CASE("A key of the coupling that is neither a variable nor in use is refused") {
  const ScratchFolder folder;
  const auto [keys, message] = GENERATE(table<std::string, std::string>(
      {{"unit.equations = \"x' = -x\"\ncoupling.link.drive = 'x_j'", "which the equations use"},
       {"unit.equations = \"x' = -x + input\"\ncoupling.link.drive = 'x_j'", "'input' is not a variable"},
       {"unit.equations = \"x' = -x + h; h = tanh(u)\"\ncoupling.link.u = 'h_j'",
        "depends on a summed input"}}));
  const Outcome outcome = call({"run", write_file("s.toml", keys + "\ncoupling.strength = 1\n" + fed_ring)});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions(message));
}

TEST_CASE("A number can be an expression, also in a sweep") {
  const ScratchFolder folder;
  const std::string scenario =
      write_file("s.toml",
                 "unit = { equations = \"x' = b - sin(x)\", parameters.b = '1/3', period.x = '2*pi' }\n"
                 "measure.averaging_time = '10^2'");
  CHECK_THAT(Report({"lyapunov", scenario}).number("0/lyapunov/exponents/0"),
             WithinAbs(-std::sqrt(8.0) / 3, 1e-4));
  const Report swept({"lyapunov", scenario, "--set", "sweep.unit.parameters.b=['sin(pi/6)', 0]"});
  CHECK_THAT(swept.number("0/settings/unit.parameters.b"), WithinAbs(0.5, 1e-15));
  CHECK_THAT(swept.number("0/lyapunov/exponents/0"), WithinAbs(-std::sqrt(0.75), 1e-4));
  CHECK_THAT(call({"lyapunov", scenario, "--set", "unit.parameters.b=1/0"}).errors,
             mentions("must be a finite number"));
}

}  // namespace syncscape
