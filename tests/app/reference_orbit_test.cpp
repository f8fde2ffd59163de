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
