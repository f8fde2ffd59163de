// Which orbit theory refers to, and what it may claim about it.
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// Two nodes, so a = 2ε = 1.
const std::string linked_pair = R"(coupling = { strength = 0.5, signal = "all" }
  network = { generator = "complete", nodes = 2 }
  measure = { averaging_time = 400, msf_limit = 2 }
)";

/// At rest at 1 with the slope −3, or at −2 with the slope −6.
const std::string two_wells = linked_pair + "unit.equations = \"x' = x*(1 - x)*(x + 2)\"";

}  // namespace

TEST_CASE("Exponents refer to the attractor that initial.state leads to") {
  const ScratchFolder folder;
  const Report report = run_scenario(two_wells, {"initial.state=[-2, -2.001]"});
  CHECK_THAT(report.number("0/measured/exponent"), WithinAbs(-7, 0.01));
  CHECK_THAT(report.number("0/predicted/exponent"), WithinAbs(-7, 0.01));
}

TEST_CASE(
    "The orbit from initial.state leaves unstable points, and keeps to circles and to the force's phase") {
  const ScratchFolder folder;
  const auto [settings, exponent] = GENERATE(table<Words, double>(
      {{{"unit.equations=x' = x - x^3", "initial.state=[1, -1]"}, -3},
       {{"unit.equations=x' = x - x^3", "initial.state=[0, 1]"}, -3},
       {{"unit.equations=x' = -sin(x) - sin(2*x)", "unit.period.x=6.283185307179586",
         "initial.state=[0.1, 6.2]"},
        -4},
       {{"unit.equations=u = x - 2*sin(t); x' = u*(1 - u)*(u + 2) + 2*cos(t)", "initial.state=[1, 1.001]"},
        -4}}));
  CHECK_THAT(run_scenario(linked_pair, settings).number("0/measured/exponent"), WithinAbs(exponent, 0.01));
}

TEST_CASE("The worst error refers to the attractor of initial.state") {
  const ScratchFolder folder;
  // With two nodes, every mismatch is the worst.
  const Report report =
      run_scenario("network.matrix = [[0, 1], [1, 0]]",
                   {"unit.equations=x(t+1) = if(x < 2, x/2 + mu, x/10 + 4.5 + 3*mu)",
                    "unit.parameters.mu=[0.099, 0.101]", "coupling.strength=0.1", "initial.state=[5, 5]"});
  CHECK_THAT(report.number("0/predicted/worst_error"), WithinRel(report.number("0/measured/error"), 1e-6));
}

TEST_CASE("A longest step that does not divide the time evenly changes no exponent") {
  const ScratchFolder folder;
  const Report report = run_scenario(
      linked_pair,
      {"unit.equations=x' = sin(t) - x", "sweep.time.max_step=[0.1, 0.05, 0.02, 0.01]", "time.duration=1"});
  for (const std::string point : {"0", "1", "2", "3"}) {
    CHECK_THAT(report.number(point + "/measured/exponent"), WithinAbs(-2, 1e-4));
    CHECK_THAT(report.number(point + "/predicted/exponent"), WithinAbs(-2, 1e-4));
  }
}

TEST_CASE("A narrow pulse in a phase is neither stepped over nor taken for no pull") {
  const ScratchFolder folder;
  const std::string pulsed = linked_pair + R"(unit = { equations = "x' = 1", period.x = 1 }
    initial.state = [0, 1e-6]
    time.duration = 30
    sweep.time.method = ["dopri5", "rk4"])";
  const Report report =
      run_scenario(pulsed, {"coupling.link.x=-sin(2*pi*x_i)*exp(-((x_j - 0.3)/0.01)^2)", "time.step=2e-4"});
  CHECK_THAT(report.number("0/measured/final_error"),
             WithinRel(report.number("1/measured/final_error"), 0.01));
  // By quadrature of the slope over one turn of the pulled orbit.
  CHECK_THAT(report.number("0/measured/exponent"), WithinAbs(0.05296, 5e-4));
}

TEST_CASE("Phases that come to rest at the cut synchronize at their exponent") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(linked_pair, {"unit.equations=x' = -sin(x)", "unit.period.x=6.283185307179586",
                                 "initial.state=[0.1, -0.1]", "time.tolerance=1e-7"});
  CHECK(report.number("0/measured/synchronized_fraction") == 1);
  CHECK_THAT(report.number("0/measured/decay_slope"), WithinRel(-2, 0.05));
}

TEST_CASE("A kink between equal nodes and a jump at the cut are pointed out") {
  const ScratchFolder folder;
  const Report kinked =
      run_scenario(linked_pair, {"unit.equations=x' = sin(t)", "coupling.link.x=max(0, x_j - x_i)"});
  CHECK(kinked.text("0/verdict") == "inconclusive");
  CHECK_THAT(kinked.text("0/notes"), mentions("kink"));
  const Report smooth = run_scenario(
      linked_pair, {"unit.equations=x' = sin(t)", "coupling.link.x=(x_j - x_i)*(1 + abs(x_j - x_i))"});
  CHECK(smooth.text("0/verdict") == "agrees");
  CHECK_THAT(
      run_scenario(linked_pair, {"unit={equations=\"x' = 1\", period.x=1}", "coupling.signal={x='2*x'}"})
          .text("0/notes"),
      mentions("not periodic"));
}

TEST_CASE("The error under noise refers to the attractor of the exponent") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(two_wells, {"unit.noise.x=0.001", "initial.box.x=[-1, 1]",
                               "time={duration=10, transient=20}", "sweep.seed=[1, 2, 3, 4]"});
  for (const std::string point : {"0", "1", "2", "3"}) {
    const double rate = -report.number(point + "/predicted/exponent");
    CHECK_THAT(report.number(point + "/predicted/error"),
               WithinAbs(0.001 / std::sqrt(4 * rate), 4 * report.number(point + "/predicted/error_se")));
  }
}

TEST_CASE("Two runs that happen to be alike do not make a disagreement") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(linked_pair, {"unit={equations=\"x' = -x\", noise.x=0.1}", "runs=2",
                                 "time={duration=100, step=0.1, transient=0}", "measure.averaging_time=2000",
                                 "sweep.seed={from=1, to=16, count=16}"});
  for (std::size_t point = 0; point < 16; ++point)
    CHECK(report.text(std::to_string(point) + "/verdict") == "agrees");
}

TEST_CASE("Phase lags that differ about 0 force an error") {
  const ScratchFolder folder;
  // Each phase settles α_i (n − 1) / n from the mean.
  const Report report =
      run_scenario(R"toml(unit = { model = "kuramoto", parameters.alpha = { mean = 0, std = 0.01 } }
    coupling = { strength = 1, link.theta = "sin(theta_j - theta_i - alpha)" }
    network = { generator = "complete", nodes = 4 }
    measure = { averaging_time = 500, msf_limit = 2 })toml");
  CHECK_THAT(report.number("0/predicted/error"), WithinRel(0.0075, 1e-3));
  CHECK(report.text("0/verdict") == "agrees");
}

TEST_CASE("A unit whose slope differs between nodes does not count as linear") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(linked_pair, {"unit={equations=\"x' = 1 - k*x\", parameters.k=[0.6, 1.4]}"});
  CHECK(report.text("0/verdict") == "inconclusive");
}

TEST_CASE("A neutral mode is stable at no strength, wherever the survey begins") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(linked_pair, {"unit.model=fitzhugh_nagumo", "network.matrix=[[0,0,0], [0,0,0], [1,1,0]]",
                                 "time.duration=10", "sweep.time.transient={from=200, to=238, count=20}"});
  for (std::size_t point = 0; point < 20; ++point) {
    CHECK(report.text(std::to_string(point) + "/predicted/stable_strengths") == "[]");
    CHECK(report.text(std::to_string(point) + "/predicted/stable") == "false");
  }
}

TEST_CASE("An orbit that escapes after the survey gives no thresholds") {
  const ScratchFolder folder;
  // y is infinite at t = 100.
  const Report report = run_scenario(
      linked_pair, {"unit.equations=x' = x/2; y' = y^2", "initial.box={x=[0, 0], y=[0.01, 0.01]}",
                    "time={duration=10, transient=0}", "measure.stable_strengths=true"});
  CHECK(report.text("0/predicted/stable_strengths") == "null");
  CHECK(report.text("0/measured/stable_strengths") == "null");
}

}  // namespace syncscape
