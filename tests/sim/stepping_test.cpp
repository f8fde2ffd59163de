#include <cmath>

#include "networks/generators/generators.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

using State = std::vector<double>;

Simulation on_network(const std::string& settings, Network network) {
  Simulation simulation =
      point_of("coupling.strength = 0.3\nnetwork.matrix = [[0, 1], [1, 0]]\n" + settings).simulation;
  simulation.network = std::make_shared<const Network>(std::move(network));
  return simulation;
}

/// Rössler units coupled in x, by textbook RK4 with a very small step.
State plain_rossler(const DenseMatrix& links, double strength, State state, double duration) {
  const auto rates = [&](const State& s) {
    State rate(s.size());
    for (std::size_t i = 0; i < links.size(); ++i) {
      rate[3 * i] = -s[3 * i + 1] - s[3 * i + 2];
      rate[3 * i + 1] = s[3 * i] + 0.2 * s[3 * i + 1];
      rate[3 * i + 2] = 0.2 + s[3 * i + 2] * (s[3 * i] - 9);
      for (std::size_t j = 0; j < links.size(); ++j)
        rate[3 * i] += strength * links[i][j] * (s[3 * j] - s[3 * i]);
    }
    return rate;
  };
  const auto moved = [](State from, const State& rate, double by) {
    for (std::size_t i = 0; i < from.size(); ++i) from[i] += by * rate[i];
    return from;
  };
  const double h = duration / 1000;
  for (int step = 0; step < 1000; ++step) {
    const State k1 = rates(state);
    const State k2 = rates(moved(state, k1, h / 2));
    const State k3 = rates(moved(state, k2, h / 2));
    const State k4 = rates(moved(state, k3, h));
    state = moved(moved(moved(moved(state, k1, h / 6), k2, h / 3), k3, h / 3), k4, h / 6);
  }
  return state;
}

/// Of x' = x cos t, whose solution is e^(sin t), after steps of one size.
double error_at_step(const Method* method, double step) {
  const Model model = parse_model({{"x' = x*cos(t)"}});
  const Layout layout{1, 1, 1};
  VectorField field(model, nullptr, layout);
  StepperStart start{layout.buffer(), 0, 2};
  start.state[0] = 1;
  const Stepping stepping{method, 0.1, step, step};
  const auto stepper = stepping.method->make(stepping, field, start);
  while (stepper->advance(2)) {
  }
  return std::abs(stepper->state()[0] - std::exp(std::sin(2.0)));
}

}  // namespace

TEST_CASE("A trajectory on a signed directed network matches a plain integration") {
  const std::string method =
      GENERATE("tolerance = 1e-12", "method = 'dop853', tolerance = 1e-12",
               "method = 'taylor', tolerance = 1e-12", "method = 'rk4', step = 0.0007");
  const Simulation simulation = on_network(
      "unit.model = 'rossler'\ninitial.independent = true\ntime = { duration = 3, sample = 0.75, " + method +
          " }",
      signed_network(5, 12, 1));
  REQUIRE(std::ranges::min(simulation.network->weights) < 0);
  for_each_instruction_set([&] {
    const Trajectory samples = trajectory(simulation);
    REQUIRE(samples.size() == 5);
    State expected = samples[0];
    for (std::size_t sample = 1; sample < 5; ++sample) {
      expected = plain_rossler(dense(*simulation.network), 0.3, expected, 0.75);
      for (std::size_t i = 0; i < expected.size(); ++i)
        CHECK_THAT(samples[sample][i], WithinAbs(expected[i], 1e-8));
    }
  });
}

TEST_CASE("Each method shows its order") {
  const auto [method, order] = GENERATE(std::pair(find_method("heun"), 2), std::pair(find_method("rk4"), 4),
                                        std::pair(find_method("dopri5"), 5));
  CHECK_THAT(std::log2(error_at_step(method, 0.04) / error_at_step(method, 0.02)), WithinAbs(order, 0.2));
}

TEST_CASE("DOP853 has order 8 at the ends of its steps, and its dense output order 7") {
  const auto dense_error = [](double step) {
    const Model model = parse_model({{"x' = x*cos(t)"}});
    const Layout layout{1, 1, 1};
    VectorField field(model, nullptr, layout);
    StepperStart start{layout.buffer(), 0, 20};
    start.state[0] = 1;
    const auto stepper = find_method("dop853")->make({find_method("dop853"), 0.1, step, step}, field, start);
    double worst = 0;
    double before = 1;
    LaneValues fractions;
    fractions.fill(0.3);
    while (stepper->advance(20)) {
      const double began = stepper->began(0);
      const double time = began + 0.3 * (stepper->time(0) - began);
      const double exact = before * std::exp(std::sin(time) - std::sin(began));
      worst = std::max(worst, std::abs(stepper->state_within(fractions, 1)[0] - exact));
      before = stepper->state()[0];
    }
    return worst;
  };
  // The error within one step has one order more than the interpolant.
  CHECK_THAT(std::log2(dense_error(0.2) / dense_error(0.1)), WithinAbs(8, 0.2));
  CHECK_THAT(std::log2(error_at_step(find_method("dop853"), 0.2) / error_at_step(find_method("dop853"), 0.1)),
             WithinAbs(8, 0.5));
}

TEST_CASE("An adaptive method keeps to its tolerance where the rates depend on t alone") {
  const std::string method = GENERATE("dopri5", "dop853", "taylor");
  const Trajectory samples = trajectory(
      on_network("unit.equations = \"x' = 5*cos(5*t)\"\ncoupling.signal.x = 'x'\ninitial.state = [[0], [0]]\n"
                 "time = { duration = 20, sample = 0.5, method = '" +
                     method + "' }",
                 complete_network(2)));
  REQUIRE(samples.size() == 41);
  for (std::size_t k = 0; k < samples.size(); ++k)
    CHECK_THAT(samples[k][0], WithinAbs(std::sin(2.5 * static_cast<double>(k)), 1e-7));
}

TEST_CASE("A root of a variable that sets out from 0 is no failure") {
  // Then b = t^(p + 1) and c = 1 + t^(k + 1)/(k + 1), with k = 2.5 (p + 1).
  const std::string method = GENERATE("dopri5", "dop853", "taylor");
  const std::string power = GENERATE("2", "3", "4", "6.5");
  CAPTURE(method, power);
  const Trajectory samples = trajectory(
      on_network("unit = { equations = \"a' = 1; b' = (p + 1)*a^p; c' = b^2.5\", parameters.p = " + power +
                     " }\ncoupling.signal.c = 'c'\ninitial.state = [[0, 0, 1], [0, 0, 1]]\n"
                     "time = { duration = 1, sample = 1, method = '" +
                     method + "' }",
                 complete_network(2)));
  REQUIRE(samples.size() == 2);
  CHECK_THAT(samples[1][2], WithinAbs(1 + 1 / (2.5 * (std::stod(power) + 1) + 1), 1e-7));
}

TEST_CASE("A run has the same bits alone and in any batch") {
  const std::string unit = GENERATE(
      "unit.model = 'rossler'\ntime = { duration = 10, transient = 5, sample = 2.5 }",
      "unit.model = 'lorenz'\ntime = { duration = 1, transient = 1, sample = 0.123, method = 'rk4' }",
      "unit.model = 'duffing'\ntime = { duration = 5, transient = 1, sample = 0.123, method = 'taylor' }",
      "unit.model = 'duffing'\ntime = { duration = 5, transient = 1, sample = 0.123, method = 'dop853' }",
      "unit = { equations = \"x' = y; y' = -sin(x) + f*cos(t) - tanh(y)\", parameters.f = 1 "
      "}\ncoupling.signal.y = 'exp(y/9)'\ntime = { duration = 5, transient = 1 }",
      "unit = { equations = 'x(t+1) = r*x*(1 - x)', parameters.r = 3.9 }\ntime.duration = 50");
  const int kind = GENERATE(0, 1, 2);
  Simulation base = on_network(unit, kind == 0   ? signed_network(7, 20, 1)
                                     : kind == 1 ? signed_network(150, 400, 1)
                                                 : complete_network(19));
  base.strength = 0.01;
  std::vector<Simulation> others(32, base);
  std::vector<Run> runs;
  for (std::size_t k = 0; k < others.size(); ++k) {
    others[k].strength *= 1 + static_cast<double>(k) / 20;
    others[k].unit.parameters[0] *= 1 - static_cast<double>(k) / 300;
    runs.push_back({&others[k], k % 3});
  }
  for_each_instruction_set([&] {
    CAPTURE(kernels().name, unit, kind);
    const auto alone = std::span(runs).subspan(4, 1);
    const Trajectory expected = trajectories(alone)[0];
    REQUIRE(expected.size() == base.sampling.count());
    for (const std::size_t size : {5, 16, 27}) {
      CHECK((trajectories(std::span(runs).first(size))[4] == expected));
      CHECK(simulate_batch(std::span(runs).first(size))[4].mean_square ==
            simulate_batch(alone)[0].mean_square);
    }
  });
}

TEST_CASE("A large run has the same bits on any number of threads") {
  const Simulation simulation = on_network(
      "unit.model = 'rossler'\ncoupling.signal.x = 'x + y/9'\ntime = { duration = 0.4, transient = 1 }",
      signed_network(25001, 60000, 1));
  const std::array runs{Run{&simulation, 0}};
  CHECK((trajectories(runs, 3) == trajectories(runs, 1)));
}

TEST_CASE("Sampling does not change the trajectory, and the last sample is kept") {
  Simulation simulation = on_network(
      "unit.model = 'lorenz'\ntime.duration = 21\n" + std::string(GENERATE("", "time.method = 'rk4'")),
      signed_network(3, 4, 1));
  simulation.sampling.interval = 7;
  const Trajectory sparse = trajectory(simulation);
  simulation.sampling.interval = 0.07;
  const Trajectory close = trajectory(simulation);
  CHECK(sparse.size() == 4);
  CHECK(close.size() == 301);
  CHECK(close.back() == sparse.back());
}

TEST_CASE("A run that fails says how and when") {
  const auto [equations, method, kind, time] = GENERATE(table<std::string, std::string, FailureKind, double>(
      {{"x' = x^2", "dopri5", FailureKind::unbounded, 1},
       {"x' = 100*x", "dopri5", FailureKind::unbounded, 1.5 * std::log(10)},
       {"x' = x^2", "dop853", FailureKind::unbounded, 1},
       {"x' = x^2", "taylor", FailureKind::unbounded, 1},
       {"x' = -1 + 0*log(x)", "taylor", FailureKind::undefined, 1},
       {"x' = -1 + 0*log(x)", "dop853", FailureKind::undefined, 1},
       {"x' = -1 + 0*log(x)", "dopri5", FailureKind::undefined, 1},
       {"x' = -1/(2*x)", "dopri5", FailureKind::stalled, 1},
       {"x' = -1e14*(x - cos(t))", "dopri5", FailureKind::stalled, 0},
       {"x' = -1 + 0*log(x)", "rk4", FailureKind::not_finite, 1},
       {"x(t+1) = 1e40*x", "rk4", FailureKind::unbounded, 4}}));
  CAPTURE(equations);
  const Failure failure = summary_of(on_network("unit.equations = \"" + equations +
                                                    "\"\ncoupling.signal = 'all'\ninitial.state = [1, 1]\n"
                                                    "time = { step = 0.0001, method = '" +
                                                    method + "' }",
                                                complete_network(2)))
                              .failure;
  CHECK(failure.kind == kind);
  CHECK_THAT(failure.time, WithinAbs(time, 0.01));
}

TEST_CASE("A model in small units is integrated as accurately") {
  const Simulation simulation = on_network(
      "unit.equations = \"x' = y; y' = -x\"\ncoupling.signal = 'x'\n"
      "initial.state = [[1e-12, 0], [1e-12, 0]]\ntime.duration = 20",
      complete_network(2));
  CHECK_THAT(trajectory(simulation).back()[0], WithinRel(1e-12 * std::cos(20), 1e-6));
}

}  // namespace syncscape
