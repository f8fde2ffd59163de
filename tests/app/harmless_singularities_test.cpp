// Whole commands on units whose equations are 0/0 or overflow at ordinary states.
#include <cmath>

#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// The second neuron starts where α_n is 0/0.
const std::string hodgkin_huxley_pair = R"toml(
  unit.equations = """
    V' = 10 - 120*m^3*h*(V - 50) - 36*n^4*(V + 77) - 0.3*(V + 54.4)
    m' = 0.1*(V + 40)/(1 - exp(-(V + 40)/10))*(1 - m) - 4*exp(-(V + 65)/18)*m
    h' = 0.07*exp(-(V + 65)/20)*(1 - h) - h/(1 + exp(-(V + 35)/10))
    n' = 0.01*(V + 55)/(1 - exp(-(V + 55)/10))*(1 - n) - 0.125*exp(-(V + 65)/80)*n"""
  coupling = { strength = 0.1, signal = "V" }
  network = { generator = "complete", nodes = 2 }
  initial.state = [[-65, 0.05, 0.6, 0.32], [-55, 0.05, 0.6, 0.32]]
  measure.averaging_time = 1000
)toml";

/// The exponent of a unit of one variable that starts at x = 0.
double exponent_from_zero(const std::string& equation) {
  write_file("s.toml",
             "initial.box.x = [0, 0]\nmeasure.averaging_time = 100\nunit.equations = \"" + equation + "\"");
  // An exponent at rest is good to measure.tolerance times its size.
  return Report({"lyapunov", "s.toml", "--set", "measure.tolerance=1e-6"}).number("0/lyapunov/exponents/0");
}

}  // namespace

TEST_CASE("Hodgkin-Huxley neurons can start where a rate is 0/0") {
  const ScratchFolder folder;
  const Report report = run_scenario(hodgkin_huxley_pair);
  CHECK(report.number("0/measured/diverged") == 0);
  const Report beside = run_scenario(hodgkin_huxley_pair,
                                     {"initial.state=[[-65, 0.05, 0.6, 0.32], [-54.9999, 0.05, 0.6, 0.32]]"});
  CHECK_THAT(report.number("0/measured/error"), WithinRel(beside.number("0/measured/error"), 1e-3));
  CHECK_THAT(report.text("0/notes"), !mentions("jump"));
}

TEST_CASE("A state of rest on a harmless singularity has its exponent") {
  const ScratchFolder folder;
  CHECK_THAT(exponent_from_zero("x' = x/(exp(x) - 1) - 1"), WithinAbs(-0.5, 1e-5));
  CHECK_THAT(exponent_from_zero("x' = 1/x - 1/tanh(x)"), WithinAbs(-1.0 / 3, 1e-5));
  CHECK_THAT(exponent_from_zero("x' = 1/(1 + exp(-1e4*(x - 1))) - 2*x"), WithinAbs(-2, 1e-5));
  CHECK_THAT(exponent_from_zero("x' = log(1 + exp(1000 - 3*x)) - 1000"), WithinAbs(-3, 1e-5));
  CHECK_THAT(exponent_from_zero("x' = 1/(1 + 2/x) - x"), WithinAbs(-0.5, 1e-5));
  CHECK_THAT(exponent_from_zero("x' = -x - x*sqrt(abs(x))"), WithinAbs(-1, 1e-5));
}

}  // namespace syncscape
