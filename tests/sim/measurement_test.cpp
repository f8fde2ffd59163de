#include <cmath>

#include "sim/runs/ensemble.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {

TEST_CASE("The error of a linear pair has its closed form") {
  // The difference decays at the rate 1 + 2ε = 2, from σ_x = |(3, 4)| / 2.
  const RunSummary run = summary_of(point_of(R"(
    unit.equations = "x' = -x; y' = -y"
    coupling = { strength = 0.5, signal = "all" }
    network = { generator = "complete", nodes = 2 }
    initial.state = [[1, 1], [4, 5]]
    time = { duration = 4, sample = 0.001 }
    measure.sync_level = 0.01)")
                                        .simulation);
  CHECK_THAT(run.decay_slope, WithinAbs(-2, 1e-6));
  CHECK_THAT(run.final_error, WithinRel(2.5 * std::exp(-8), 1e-5));
  CHECK_THAT(run.sync_time, WithinAbs(std::log(250) / 2, 0.001));
  CHECK_THAT(run.mean_square, WithinRel(6.25 * (std::exp(-8) - std::exp(-16)) / 8, 0.005));
  CHECK(run.peak_gain == 1);
  CHECK(run.start == std::vector<double>{1, 1});
  REQUIRE(run.end.size() == 2);
  CHECK_THAT(run.end[1], WithinRel(3 * std::exp(-4) - 2 * std::exp(-8), 1e-6));
}

TEST_CASE("An error that rises and then vanishes at once has no slope") {
  ErrorSeries series({20, 1}, 1e-8);
  for (int time = 0; time <= 20; ++time) series.add({time < 5 ? 1e-6 * std::exp(time) : 0, 10});
  CHECK(series.summary().sync_time == 5);
  CHECK(std::isnan(series.summary().decay_slope));
}

TEST_CASE("The slope is fitted above rounding and below saturation") {
  ErrorSeries falling({200, 1}, 1e-8);
  ErrorSeries rising({200, 1}, 1e-8);
  for (int time = 0; time <= 200; ++time) {
    falling.add({std::max(1e-4 * std::exp(-0.5 * time), 1e-15), 10});
    rising.add({std::min(1e-10 * std::exp(0.25 * time), 5.0), 10});
  }
  CHECK_THAT(falling.summary().decay_slope, WithinAbs(-0.5, 1e-9));
  CHECK_THAT(rising.summary().decay_slope, WithinAbs(0.25, 1e-9));
  CHECK(falling.summary().sync_time == 19);
  CHECK(std::isnan(rising.summary().sync_time));
  CHECK_THAT(rising.summary().peak_gain, WithinRel(5e10, 1e-12));
}

TEST_CASE("Strong coupling does not leave the error at the level of the tolerance") {
  const RunSummary run = summary_of(point_of(R"(
    unit.model = "lorenz"
    coupling = { strength = 300, signal = "all" }
    network = { generator = "ring", nodes = 5 }
    time = { duration = 10, tolerance = 1e-5 })")
                                        .simulation);
  CHECK(run.final_error < 1e-12);
}

TEST_CASE("An ensemble leaves out runs that diverged, and does not count a lock by rounding") {
  const std::vector<RunSummary> runs{{.mean_square = 1, .final_error = 3e-9, .peak_gain = 2, .sync_time = 10},
                                     {.mean_square = 7, .final_error = 0, .peak_gain = 5, .sync_time = 30},
                                     {.failure = {FailureKind::unbounded, 4}},
                                     {.failure = {FailureKind::stalled, 1}}};
  const Measured stable = summarize_runs(runs, {-1, 0.1}, 0);
  CHECK(stable.diverged == 2);
  CHECK(stable.first_failure.time == 4);
  CHECK(stable.error == 2);
  CHECK(stable.error_se == 0.75);
  CHECK(stable.peak_gain == 5);
  CHECK(stable.sync_time == 20);
  CHECK(stable.synchronized_fraction == 0.5);
  const Measured unstable = summarize_runs(runs, {1, 0.1}, 0);
  CHECK(unstable.synchronized_fraction == 0.25);
  CHECK(unstable.locked_by_rounding == 1);
}

TEST_CASE("The dither keeps a map of slope 2 alive, and equal nodes equal") {
  const std::string scenario = R"toml(
    unit.equations = "x(t+1) = 1 - abs(1 - 2*x)"
    coupling.strength = 0
    network = { generator = "path", nodes = 3 }
    initial.state = [0.3, 0.3, 0.4]
    time.duration = 4000
  )toml";
  RunningMean first;
  RunningMean apart;
  for (const std::vector<double>& state : trajectory(point_of(scenario).simulation)) {
    REQUIRE(state[0] == state[1]);
    first.add(state[0]);
    apart.add(std::abs(state[0] - state[2]));
  }
  CHECK_THAT(first.mean(), WithinAbs(0.5, 0.02));
  CHECK_THAT(apart.mean(), WithinAbs(1.0 / 3, 0.03));
  CHECK(trajectory(point_of(scenario + "unit.dither = false").simulation).back()[0] == 0);
}

}  // namespace syncscape
