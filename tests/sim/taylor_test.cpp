// Step control would hide a wrong recurrence behind short steps, so these tests count the steps too.
#include <cmath>

#include "sim/stepping/taylor_passes.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

struct TaylorOutcome {
  double value;
  std::size_t steps;
};

TaylorOutcome by_taylor(const std::string& equation, double from, double end, double tolerance,
                        double max_step = infinity) {
  const Model model = parse_model({{equation}});
  const Layout layout{1, 1, 1};
  VectorField field(model, nullptr, layout);
  StepperStart start{layout.buffer(), 0, end};
  start.state[0] = from;
  const Stepping stepping{.method = find_method("taylor"), .tolerance = tolerance, .max_step = max_step};
  const auto stepper = stepping.method->make(stepping, field, start);
  std::size_t steps = 0;
  while (stepper->advance(end)) ++steps;
  REQUIRE(!stepper->failure(0));
  return {stepper->state()[0], steps};
}

double by_textbook_rk4(const std::function<double(double, double)>& rate, double x, double end) {
  constexpr int steps = 4000;
  const double h = end / steps;
  for (int step = 0; step < steps; ++step) {
    const double t = step * h;
    const double k1 = rate(x, t);
    const double k2 = rate(x + h / 2 * k1, t + h / 2);
    const double k3 = rate(x + h / 2 * k2, t + h / 2);
    x += h / 6 * (k1 + 2 * k2 + 2 * k3 + rate(x + h * k3, t + h));
  }
  return x;
}

struct SeriesCase {
  std::string text;  ///< in u and v
  double (*function)(double u, double v);
};

const std::vector<SeriesCase> series_cases{
    {"exp(u)", [](double u, double) { return std::exp(u); }},
    {"log(u)", [](double u, double) { return std::log(u); }},
    {"sqrt(u)", [](double u, double) { return std::sqrt(u); }},
    {"sin(u)", [](double u, double) { return std::sin(u); }},
    {"cos(u)", [](double u, double) { return std::cos(u); }},
    {"tan(u)", [](double u, double) { return std::tan(u); }},
    {"asin(u)", [](double u, double) { return std::asin(u); }},
    {"acos(u)", [](double u, double) { return std::acos(u); }},
    {"atan(u)", [](double u, double) { return std::atan(u); }},
    {"sinh(u)", [](double u, double) { return std::sinh(u); }},
    {"cosh(u)", [](double u, double) { return std::cosh(u); }},
    {"tanh(u)", [](double u, double) { return std::tanh(u); }},
    {"atan2(u, v)", [](double u, double v) { return std::atan2(u, v); }},
    {"u^2.5", [](double u, double) { return std::pow(u, 2.5); }},
    {"u^v", [](double u, double v) { return std::pow(u, v); }},
    {"2^u", [](double u, double) { return std::pow(2, u); }},
    {"u/v - 1/u", [](double u, double v) { return u / v - 1 / u; }},
    {"u*v - u + (v - u*u*v)", [](double u, double v) { return u * v - u + (v - u * u * v); }},
    {"abs(u - 2) + abs(v)", [](double u, double v) { return 2 - u + v; }},
    {"min(u, v) - 2*max(u, v) + min(v, 2*u + 1)", [](double u, double v) { return u - v; }},
    {"if(u < 2, u, v) + if(v < 0, 1, v)*floor(v + 1)", [](double u, double v) { return u + 2 * v; }}};

}  // namespace

TEST_CASE("Taylor's method follows every function in few steps") {
  const SeriesCase& given = series_cases[GENERATE(range<std::size_t>(0, series_cases.size()))];
  CAPTURE(given.text);
  const auto rate = [&](double x, double t) {
    return given.function(0.5 + 0.2 * std::sin(t + x), 1.5 + 0.3 * std::cos(x - 2 * t));
  };
  const std::string equations = "u = 0.5 + 0.2*sin(t + x); v = 1.5 + 0.3*cos(x - 2*t); x' = " + given.text;
  for_each_instruction_set([&] {
    const TaylorOutcome found = by_taylor(equations, 1, 2, 1e-12);
    CHECK_THAT(found.value, WithinAbs(by_textbook_rk4(rate, 1, 2), 1e-11));
    CHECK(found.steps < 40);
  });
}

TEST_CASE("Taylor's method shows the order that its tolerance chooses") {
  const auto error = [](double step) {
    return std::abs(by_taylor("x' = x", 1, 8, 0.1, step).value - std::exp(8.0));
  };
  CHECK_THAT(std::log2(error(0.1) / error(0.05)), WithinAbs(taylor_order(0.1), 0.2));
}

TEST_CASE("Taylor's method notices what its series cannot show") {
  const auto [equation, from, expected] =
      GENERATE(table<std::string, double, double>({{"x' = abs(t - 1.3)", 1, 1 + (1.3 * 1.3 + 0.7 * 0.7) / 2},
                                                   {"x' = if(t < 0.7, 1, -2)", 5, 5 + 0.7 - 2.6},
                                                   {"x' = max(x, 2)", 1, 2 * std::exp(1.5)},
                                                   {"x' = t^30", 1, 1 + std::pow(2, 31) / 31},
                                                   {"x' = sqrt(t)", 1, 1 + std::pow(2, 1.5) / 1.5},
                                                   {"x' = t^2.5", 1, 1 + std::pow(2, 3.5) / 3.5}}));
  CAPTURE(equation);
  CHECK_THAT(by_taylor(equation, from, 2, 1e-10).value, WithinRel(expected, 1e-8));
}

TEST_CASE("Taylor's method locks two unlike phases as Adler's equation says") {
  // The difference φ obeys φ' = 1 − 2 sin φ, so tan(φ/2) obeys a Riccati equation with the roots 2 ± √3.
  const Trajectory samples = trajectory(
      point_of("unit = { equations = \"x' = w\", parameters.w = [1, 2] }\nnetwork.matrix = [[0, 1], [1, 0]]\n"
               "coupling = { strength = 1, normalize = false, link.x = 'sin(x_j - x_i)' }\n"
               "initial.state = [[0], [0]]\ntime = { duration = 3, sample = 0.1, method = 'taylor' }")
          .simulation);
  REQUIRE(samples.size() == 31);
  for (std::size_t k = 0; k < samples.size(); ++k) {
    const double root = std::sqrt(3.0);
    const double decay = std::exp(-root * 0.1 * static_cast<double>(k));
    const double tangent = (1 - decay) / (2 + root - (2 - root) * decay);
    CHECK_THAT(samples[k][1] - samples[k][0], WithinAbs(2 * std::atan(tangent), 1e-8));
  }
}

TEST_CASE("Taylor's method refuses a link that does not separate") {
  CHECK_THROWS_WITH(
      point_of("unit.equations = \"x' = -x\"\nnetwork.matrix = [[0, 1], [1, 0]]\n"
               "coupling = { strength = 1, link.x = 'tanh(x_j - x_i)' }\ntime.method = 'taylor'"),
      mentions("sums of products") && mentions("dop853"));
}

}  // namespace syncscape
