#include <cmath>
#include <complex>
#include <numbers>

#include "models/catalogue.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

void check_exponents(const std::string& scenario, const std::vector<double>& expected, double precision) {
  const ScratchFolder folder;
  const Report report(
      {"lyapunov", write_file("s.toml", scenario), "--count", std::to_string(expected.size())});
  for (std::size_t k = 0; k < expected.size(); ++k) {
    CAPTURE(scenario, k);
    const double se = report.number("0/lyapunov/se/" + std::to_string(k));
    CHECK(se <= 0.01 * std::max(1.0, std::abs(expected[k])));
    CHECK_THAT(report.number("0/lyapunov/exponents/" + std::to_string(k)),
               WithinAbs(expected[k], 3 * se + precision));
  }
}

}  // namespace

TEST_CASE("The chaotic models of the catalogue have their published spectra") {
  // J. C. Sprott, Chaos and Time-Series Analysis (Oxford, 2003), appendix A.
  const auto [unit, exponents] = GENERATE(
      table<std::string, std::vector<double>>({{"'lorenz'", {0.9056, 0, -14.5723}},
                                               {"'rossler', parameters.c = 5.7", {0.0714, 0, -5.3943}},
                                               {"'henon'", {0.41922, -1.62319}},
                                               {"'chen'", {2.0272, 0, -12.0272}},
                                               {"'chua'", {0.3271, 0, -2.5197}},
                                               {"'duffing'", {0.1572, -0.4072}},
                                               {"'circle_map'", {0.353863}}}));
  check_exponents("unit = { model = " + unit + " }", exponents, 2e-4);
}

TEST_CASE("The other models of the catalogue have the exponents of their closed forms") {
  for (const std::string name : {"doubling", "tent", "logistic"})
    check_exponents("unit.model = '" + name + "'", {std::numbers::ln2}, 1e-4);
  check_exponents("unit.model = 'kuramoto'", {0}, 1e-9);
  check_exponents("unit.model = 'stuart_landau'", {0, -2}, 5e-4);
  // The Floquet exponent of the limit cycle at mu = 1.
  check_exponents("unit.model = 'van_der_pol'", {0, -1.0594}, 3e-4);
  // FitzHugh's resting point v = −1.1994 is a focus, so both exponents are half the trace 1 − v² − 0.064.
  check_exponents("unit = { model = 'fitzhugh_nagumo', parameters.I = 0 }", {-0.2513, -0.2513}, 3e-4);
  // At I = 0.024 the neuron rests at x = −1.6, where the Jacobian has these real parts.
  check_exponents(
      "unit = { model = 'hindmarsh_rose', parameters.I = 0.024 }\nmeasure.averaging_time = "
      "5000\ntime.transient = 2000",
      {-0.0388, -0.0388, -18.2085}, 1e-3);
}

TEST_CASE("Exponents hold over short and very long runs") {
  for (const std::string time : {"0.1", "30", "100000"}) {
    check_exponents("unit.equations = \"x' = -x\"\nmeasure.averaging_time = " + time, {-1}, 1e-4);
  }
  check_exponents("unit.equations = 'x(t+1) = 2*x; y(t+1) = y/2'\nmeasure.averaging_time = 10",
                  {std::numbers::ln2, -std::numbers::ln2}, 1e-12);
}

TEST_CASE("A synchronized network has the exponents of its modes") {
  // ln 2 + ln |1 − ε̄λ| for λ = 0 and 1.5 ± 0.866i; and 0, −ελ_2, −ελ_3 for phases on a path.
  const double transverse = std::log(2 * std::abs(1.0 - 0.4 * std::complex(1.5, std::sqrt(0.75))));
  check_exponents(
      "unit.model = 'doubling'\ncoupling.strength = 0.4\nnetwork = { generator = 'ring', nodes = 3, directed "
      "= true }",
      {std::numbers::ln2, transverse, transverse}, 1e-4);
  for (const std::string link : {"sin(theta_j - theta_i)", "tanh(theta_j - theta_i)"}) {
    check_exponents(
        "unit.model = 'kuramoto'\ncoupling = { strength = 0.5, normalize = false, link.theta = '" + link +
            "' }\n"
            "network = { generator = 'path', nodes = 3 }",
        {0, -0.5, -1.5}, 1e-4);
  }
}

TEST_CASE("Every model of the catalogue runs on its defaults, and does not disagree with theory") {
  const ScratchFolder folder;
  for (const std::string& name : file_names(model_catalogue())) {
    const Report report =
        run_scenario("runs = 8\nnetwork = { generator = 'complete', nodes = 2 }\ncoupling.strength = 0.45",
                     {"unit.model=" + name, "measure.averaging_time=1000", "measure.msf_limit=2"});
    CAPTURE(name, report.text("0/notes"));
    CHECK(report.number("0/measured/diverged") == 0);
    CHECK(report.text("0/verdict") != "disagrees");
  }
}

}  // namespace syncscape
