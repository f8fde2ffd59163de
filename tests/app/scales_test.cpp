// Units of unusual scale, noise, phases and unfinished runs, from scenario to result.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "app/store/hdf5_result.hpp"
#include "support/random.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// Two Rössler units, one of which drives the other so that a = ε. Time runs k times faster, and x, y and z
/// are in units of 1/sx, 1/sy and 1/sz.
std::string scaled_rossler(double k, double sx, double sy, double sz) {
  return fmt::format(R"toml(
    unit.equations = """
      X = x/{1}; Y = y/{2}; Z = z/{3}
      x' = {0}*{1}*(-Y - Z); y' = {0}*{2}*(X + 0.2*Y); z' = {0}*{3}*(0.2 + Z*(X - 9))"""
    coupling.signal = "x"
    coupling.normalize = false
    network.matrix = [[0, 0], [1, 0]]
    initial.box = {{ x = [-{1}, {1}], y = [-{2}, {2}], z = [0, {3}] }}
  )toml",
                     k, sx, sy, sz);
}

const std::string laser_in_seconds = R"(
  unit.equations = """
    G = 3e-6*(N - 1.2e18)/(1 + 3.4e-17*S)
    N' = 0.05/(1.602e-19*9e-11) - G*S - N/3e-9
    S' = 0.44*G*S - S/1e-12 + 0.44*4e-4*N/3e-9"""
  coupling = { strength = 1e9, signal = "all" }
  network = { generator = "complete", nodes = 2 }
  initial.box = { N = [0, 0], S = [1, 1] }
  time.duration = 2e-8
  time.sample = 1e-11
)";

const std::string prey_patches = R"toml(
  unit.equations = "N' = N*(1 - N/20) - N*P/(1 + N); P' = N*P/(1 + N) - 0.3*P"
  coupling = { strength = 0.01, signal = "all" }
  network = { generator = "complete", nodes = 2 }
  initial.box = { N = [0.5, 1], P = [0.5, 1] }
  measure.prediction = false
)toml";

const std::string noisy_decay = R"(
  unit = { equations = "x' = -x", noise.x = 0.1 }
  coupling = { signal = "x", strength = 120 }
  network = { generator = "complete", nodes = 4 }
  time = { duration = 60, sample = 0.02 }
  measure.averaging_time = 60
)";

void check_both_errors(const Report& report, double expected, double share) {
  CHECK_THAT(report.number("0/measured/error"), WithinRel(expected, share));
  CHECK_THAT(report.number("0/predicted/error"), WithinRel(expected, share));
  CHECK(report.text("0/verdict") == "agrees");
}

}  // namespace

TEST_CASE("Rossler units have their thresholds in any units of time and of the variables") {
  const ScratchFolder folder;
  const auto [k, sx, sy, sz] = GENERATE(table<double, double, double, double>(
      {{1e-6, 1e-9, 1e9, 1}, {1e-3, 1, 1, 1}, {30, 1, 1, 1}, {1e6, 3e8, 1e-9, 7e-5}}));
  CAPTURE(k);
  const Report report = run_scenario(
      scaled_rossler(k, sx, sy, sz),
      {fmt::format("sweep.coupling.strength=[{}, {}]", k, 0.05 * k), fmt::format("time.duration={}", 400 / k),
       fmt::format("time.sample={}", 0.2 / k), fmt::format("measure.averaging_time={}", 4000 / k)});
  // Λ(1) = −0.366, and it is negative for 0.186 < a < 4.614.
  CHECK_THAT(report.number("0/measured/exponent") / k, WithinAbs(-0.366, 0.02));
  CHECK_THAT(report.number("0/predicted/stable_strengths/0/0") / k, WithinRel(0.186, 0.15));
  CHECK_THAT(report.number("0/predicted/stable_strengths/0/1") / k, WithinRel(4.614, 0.08));
  CHECK(report.text("0/verdict") == "agrees");
  CHECK(report.number("0/measured/synchronized_fraction") == 1);
  CHECK(report.number("0/measured/sync_time") * k > 10);
  CHECK(report.number("1/measured/synchronized_fraction") == 0);
  CHECK(report.number("1/measured/undecided") == 0);
}

TEST_CASE("A slow unit gets a longer average, and a note on its duration") {
  const ScratchFolder folder;
  write_file("slow.toml", scaled_rossler(1e-3, 1, 1, 1) + "coupling.strength = 1e-3");
  const Report msf({"msf", "slow.toml", "--at", "0.001"});
  CHECK(msf.number("0/fitted/averaging_time") == 2e7);
  CHECK_THAT(msf.number("0/msf/stable_intervals/0/0"), WithinRel(0.186e-3, 0.05));
  CHECK_THAT(msf.number("0/msf/stable_intervals/0/1"), WithinRel(4.614e-3, 0.03));
  CHECK_THAT(msf.text("0/notes"), mentions("measure.averaging_time = 2e+07"));

  const Report run({"run", "slow.toml", "--set", "measure.prediction=false"});
  CHECK(run.number("0/measured/undecided") == 1);
  CHECK_THAT(run.text("0/notes"), mentions("the run is short") && mentions("time.sample = 200"));
}

TEST_CASE("A run far too long for its unit is announced before it starts") {
  std::vector<std::string> warnings;
  const WorkConditions conditions{.warn = [&](const std::string& sentence) { warnings.push_back(sentence); }};
  const WorkScope scope(conditions);
  point_of(scaled_rossler(1, 1, 1, 1) + "coupling.strength = 1");
  CHECK(warnings.empty());
  point_of(scaled_rossler(1e6, 1, 1, 1) + "coupling.strength = 1e6");
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], mentions("time.duration = 0.0004") && mentions("time.sample = 2e-07"));
}

TEST_CASE("A run that is given up for its duration does not blame the equations") {
  const ScratchFolder folder;
  write_file("fast.toml", scaled_rossler(1e12, 1, 1, 1) + "coupling.strength = 1e12");
  const Report run({"run", "fast.toml", "--set", "measure.prediction=false"});
  CHECK_THAT(run.text("0/notes"),
             mentions("time.duration would have taken too many steps") && !mentions("singular"));
}

TEST_CASE("A laser in seconds has the exponents of its point of rest") {
  // validation/reference/equilibria.py gives the real part −2.21256e10.
  const ScratchFolder folder;
  const int seed = GENERATE(range(1, 7));
  const Report report =
      run_scenario(laser_in_seconds, {"measure.averaging_time=1e-8", fmt::format("seed={}", seed)});
  for (const char* field : {"0/measured/exponent", "0/predicted/exponent"})
    CHECK_THAT(report.number(field), WithinRel(-2.21256e10 - 2e9, 5e-3));
  // Offsets of about 10⁻⁴ of each variable have to fall to 10⁻⁸.
  CHECK_THAT(report.number("0/measured/sync_time"), WithinRel(std::log(1e4) / 2.41e10, 0.3));
  CHECK_THAT(
      run_scenario(laser_in_seconds, {"initial.spread=1e-4", "measure.prediction=false"}).text("0/notes"),
      mentions("lost in the rounding"));
}

TEST_CASE("Given values stay, a stored scenario repeats the fit, and a sweep does not change it") {
  const ScratchFolder folder;
  const Report given =
      run_scenario(laser_in_seconds, {"measure.msf_limit=3", "measure.averaging_time=1e-9",
                                      "time.transient=1e-8", "initial.spread=1e9", "measure.sync_level=1e7"});
  CHECK(given.text("0/fitted/sync_sizes") == "null");
  for (const auto& [field, value] : std::map<std::string, double>{{"msf_limit", 3},
                                                                  {"averaging_time", 1e-9},
                                                                  {"transient", 1e-8},
                                                                  {"spread/1", 1e9},
                                                                  {"sync_level", 1e7}})
    CHECK(given.number("0/fitted/" + field) == value);

  // The model's file has times of its own, which are no more than a starting point.
  write_file("laser.toml",
             laser_in_seconds + "time.transient = 7\nmeasure = { averaging_time = 30, prediction = false }");
  write_file("s.toml", "unit.model = 'laser.toml'");
  REQUIRE(call({"run", "s.toml", "-o", "first.h5"}).status == 0);
  REQUIRE(call({"run", "first.h5", "-o", "again.h5"}).status == 0);
  CHECK(differences("first.h5", "again.h5").empty());
  const Hdf5Result first("first.h5");
  CHECK_THAT(first.numbers("fitted_transient")[0], WithinRel(7e-9, 1e-12));

  const Report swept({"run", "s.toml", "--overwrite", "--set", "sweep.coupling.strength=[1e6, 1e9, 1e11]"});
  CHECK(swept.number("1/measured/exponent") == first.numbers("measured_exponent")[0]);
  CHECK(swept.number("1/measured/error") == first.numbers("measured_error")[0]);
}

TEST_CASE("Offsets keep the sign of a population that is tiny") {
  const ScratchFolder folder;
  const Words overrides = GENERATE(Words{"runs=16"}, Words{"runs=16", "initial.spread=1e-4"});
  const Report report = run_scenario(prey_patches, overrides);
  CHECK(report.number("0/measured/diverged") == 0);
  // H(x) = x on a cycle has Λ(a) = −a.
  CHECK_THAT(report.number("0/measured/exponent"), WithinAbs(-0.02, 1e-3));
}

TEST_CASE("Populations that are tiny but unlike are not synchronized") {
  // Both nodes are in the dip throughout, with a thousandfold difference in N.
  const RunSummary run =
      summary_of(point_of(replace_all(prey_patches, "0.01", "0") +
                          "initial.state = [[1e-20, 1e-4], [1e-23, 1e-4]]\ntime.duration = 5")
                     .simulation);
  CHECK(run.final_error < 1e-15);
  CHECK(std::isnan(run.sync_time));
}

TEST_CASE("With mismatch, each variable is judged against its own size") {
  const ScratchFolder folder;
  // x follows a common drive. The tiny y is not coupled, and its amplitude differs by a third between the
  // nodes.
  const std::string scenario = R"toml(
    unit.equations = "x' = -x + sin(t); y' = -y + 1e-9*b*x"
    coupling = { strength = 1, signal = "x" }
    network = { generator = "complete", nodes = 2 }
    initial.box.y = [0, 1e-9]
    measure = { exponent = false, prediction = false }
    sweep."unit.parameters.b" = [[1, 1.4], [1, 1.001]]
  )toml";
  const Report report = run_scenario(scenario);
  CHECK(report.number("0/measured/synchronized_fraction") == 0);
  CHECK(report.number("1/measured/synchronized_fraction") == 1);
}

TEST_CASE("A run that only a coarse step drives away is not said to grow without bound") {
  const ScratchFolder folder;
  const std::string scenario = R"(
    coupling = { strength = 1, signal = "x" }
    network = { generator = "complete", nodes = 2 }
    initial.state = [1, 2]
    time = { method = "rk4", step = 0.1 }
    measure = { exponent = false, prediction = false }
    sweep."unit.equations" = ["x' = -40*x", "x' = 4*x"]
  )";
  const Report report = run_scenario(scenario);
  CHECK_THAT(report.text("0/notes"), mentions("not in a tighter integration") && !mentions("without bound"));
  CHECK_THAT(report.text("1/notes"), mentions("grew without bound"));
}

TEST_CASE("Under strong coupling the error of noise has its closed form") {
  // All to all, it is s √((n − 1) / (2n r)) for a transverse rate r.
  const ScratchFolder folder;
  check_both_errors(run_scenario(noisy_decay), std::sqrt(0.75 * 0.01 / 322), 0.025);
  check_both_errors(run_scenario(R"(
    unit = { model = "kuramoto", noise.theta = 0.1 }
    coupling = { strength = 1, normalize = false }
    network = { generator = "complete", nodes = 100 }
    time = { duration = 10, sample = 0.02 }
    measure.averaging_time = 10)"),
                    std::sqrt(0.99 * 0.01 / 200), 0.03);
  // A stiff spring between weakly damped masses: v has the variance s²/2γ, and x far less.
  check_both_errors(run_scenario(R"(
    unit = { equations = "x' = v; v' = -x - v", noise.v = 0.1 }
    coupling = { strength = 500, signal.v = "x", normalize = false }
    network = { generator = "complete", nodes = 8 }
    time.duration = 200
    measure = { averaging_time = 200, msf_limit = 1 })"),
                    std::sqrt(0.875 * 0.01 / 2), 0.1);
}

TEST_CASE("A stiff mode under noise keeps its exponent") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(noisy_decay, {"coupling.strength=500", "time.duration=10", "measure.averaging_time=10"});
  const double rate = 1 + 500 * 4.0 / 3;
  CHECK_THAT(report.number("0/measured/exponent"), WithinRel(-rate, 1e-3));
  CHECK_THAT(report.number("0/predicted/exponent"), WithinRel(-rate, 1e-3));
  check_both_errors(report, std::sqrt(0.75 * 0.01 / (2 * rate)), 0.05);
}

TEST_CASE("A coarse step under noise fails its check, and the prediction stays right") {
  const ScratchFolder folder;
  const Report report = run_scenario(noisy_decay, {"time.step=0.01"});
  const double right = std::sqrt(0.75 * 0.01 / 322);
  CHECK_THAT(report.number("0/predicted/error"), WithinRel(right, 0.03));
  CHECK(report.text("0/measured/error") == "null");
  CHECK_THAT(report.text("0/checks"), mentions(R"("name":"noise_step","passed":false)"));
  CHECK(report.text("0/verdict") == "inconclusive");
  CHECK_THAT(report.text("0/notes"), mentions("biased by the step") && mentions("time.step"));
}

TEST_CASE("The error on a circle is taken about the circular mean, however the nodes are numbered") {
  constexpr double turn = 2 * std::numbers::pi;
  const auto first_error = [](const std::vector<double>& phases) {
    return summary_of(
               point_of(fmt::format("unit.model = 'kuramoto'\ncoupling.strength = 1\ntime.duration = 1\n"
                                    "network = {{ generator = 'ring', nodes = {} }}\ninitial.state = [{}]",
                                    phases.size(), fmt::join(phases, ", ")))
                   .simulation)
        .first_error;
  };
  RandomStream random(1, Purpose::probe);
  std::vector<double> phases(50);
  std::complex<double> sum;
  for (double& phase : phases) sum += std::polar(1.0, phase = 1.2 * random.normal());
  double squares = 0;
  for (const double phase : phases) squares += std::pow(std::remainder(phase - std::arg(sum), turn), 2);
  for (int shift = 0; shift < 5; ++shift) {
    std::ranges::rotate(phases, phases.begin() + 7);
    CHECK_THAT(first_error(phases), WithinRel(std::sqrt(squares / 50), 1e-12));
  }
  CHECK(first_error({2.7, 2.7, 2.7}) == 0);
  CHECK_THAT(first_error({0.3, 0.3 + turn / 4, 0.3 + turn / 2, 0.3 + 3 * turn / 4}),
             WithinRel(turn * std::sqrt(5) / 8, 1e-12));
}

TEST_CASE("Phases without a period that end whole turns apart are synchronized") {
  const ScratchFolder folder;
  const Report report = run_scenario(R"toml(
    unit.equations = "theta' = 1"
    coupling = { strength = 1, link.theta = "sin(theta_j - theta_i)" }
    network = { generator = "complete", nodes = 10 }
    initial = { independent = true, box.theta = [0, 6.283] }
    measure.averaging_time = 1000)toml");
  CHECK(report.number("0/measured/final_error") > 1);
  CHECK(report.number("0/measured/synchronized_fraction") == 1);
  CHECK_THAT(report.text("0/notes"), mentions("unit.period = { theta = 6.283185307179586 }"));
}

TEST_CASE("Runs that are still converging are undecided, and twisted ones are not") {
  const ScratchFolder folder;
  const Report report = run_scenario(R"(
    runs = 32
    unit.model = "kuramoto"
    coupling = { strength = 1, normalize = false }
    network = { generator = "ring", nodes = 80 }
    initial.independent = true
    time = { tolerance = 1e-6, sample = 2 }
    measure.prediction = false
    sweep."time.duration" = [400, 4000])");
  const double in_the_end = report.number("1/measured/synchronized_fraction");
  CHECK(in_the_end > 0.1);
  CHECK(report.number("1/measured/undecided") == 0);
  CHECK(report.number("0/measured/synchronized_fraction") == 0);
  CHECK_THAT(report.number("0/measured/undecided"), WithinAbs(32 * in_the_end, 2));
  CHECK(report.number("0/measured/synchronized_fraction_high") > in_the_end);
  CHECK_THAT(report.text("0/notes"), mentions("still converging"));
}

}  // namespace syncscape
