#include <cmath>
#include <numbers>

#include "models/catalogue.hpp"
#include "models/derivative.hpp"
#include "sim/kernels/program_runner.hpp"
#include "sim/stepping/start.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

Model parse(const std::string& equations) { return parse_model({{equations, {"m.toml", 10, 1}}, {"a"}}); }

/// Compiled, and run by the kernels.
double evaluate(const Model& model, Expression expression, const std::vector<double>& symbols) {
  PassBuilder pass;
  const Values inputs = pass.load({0, Extent::uniform}, symbols.size(), 1);
  pass.store({1}, pass.call(compile(model.graph, model.symbols, {&expression, 1}), inputs)[0]);
  Buffer output(widest_vector);
  ProgramRunner(pass.finish()).run({symbols.data(), output.data()}, 0, widest_vector);
  return output[0];
}

/// At a = 3 and t = 5.
double value_of(const std::string& expression, double x) {
  const Model model = parse("x' = " + expression);
  return evaluate(model, model.rates[0], {x, 3, 5});
}

void check_slopes(Model model, const std::vector<double>& at) {
  for (std::size_t symbol = 0; symbol < model.symbols.size(); ++symbol) {
    const std::vector<Expression> slopes = differentiate(model.graph, model.rates, model.symbols[symbol]);
    for (std::size_t row = 0; row < slopes.size(); ++row) {
      const auto shifted = [&](double by) {
        std::vector<double> moved = at;
        moved[symbol] += by;
        return evaluate(model, model.rates[row], moved);
      };
      const double expected = (shifted(1e-6) - shifted(-1e-6)) / 2e-6;
      CHECK_THAT(evaluate(model, slopes[row], at), WithinAbs(expected, 1e-6 * (1 + std::abs(expected))));
    }
  }
}

}  // namespace

TEST_CASE("Expressions have their usual values and slopes") {
  const double x = 0.7;
  const std::vector<std::pair<std::string, double>> cases{
      {"1 - x - a", 1 - x - 3},
      {"-x - a", -x - 3},
      {"a / x / 2", 3 / x / 2},
      {"-x^2", -x * x},
      {"2^x^2", std::pow(2, x * x)},
      {"x**-3", 1 / (x * x * x)},
      {"x^a", std::pow(x, 3)},
      {"a*x - t*x*x", 3 * x - 5 * x * x},
      {"sin(pi*x) + cos(t*x)", std::sin(std::numbers::pi * x) + std::cos(5 * x)},
      {"tan(x)", std::tan(x)},
      {"asin(x) - acos(x)*atan(x)", std::asin(x) - std::acos(x) * std::atan(x)},
      {"atan2(x, -a)", std::atan2(x, -3)},
      {"sinh(x)/cosh(2*x) + tanh(x)", std::sinh(x) / std::cosh(2 * x) + std::tanh(x)},
      {"exp(-x)*log(x) + log10(x)", std::exp(-x) * std::log(x) + std::log10(x)},
      {"expm1(x) + log1p(x)*erf(x) + log2(x)", std::expm1(x) + std::log1p(x) * std::erf(x) + std::log2(x)},
      {"exprel(x)*sech(x) + coth(x)", std::expm1(x) / x / std::cosh(x) + 1 / std::tanh(x)},
      {"sqrt(abs(x - a))", std::sqrt(3 - x)},
      {"min(x, a) + 2*max(x, a)", x + 6},
      {"mod(-x, a)", 3 - x},
      {"floor(x) + ceil(x) + sign(-x) + heaviside(x)", 1},
      {"if(x < 1, a*x, log(-x))", 3 * x},
      {"(x >= a) + 2*(x <= a)", 2}};
  for_each_instruction_set([&] {
    for (const auto& [expression, expected] : cases) {
      CAPTURE(kernels().name, expression);
      CHECK_THAT(value_of(expression, x), WithinRel(expected, 1e-14));
      check_slopes(parse("x' = " + expression), {x, 3, 5});
    }
  });
}

TEST_CASE("A domain error gives NaN, never a number") {
  for_each_instruction_set([] {
    for (const char* expression :
         {"log(x)",       "sqrt(x)",          "x^0.3",           "asin(2*x)",        "acos(2*x)",
          "exp(log(x))",  "0*log(x)",         "log(x) - log(x)", "max(log(x), 1)",   "min(1, log(x))",
          "log(x)^0",     "1^log(x)",         "log(x) < 1",      "if(log(x), 1, 2)", "sign(log(x))",
          "tanh(log(x))", "atan2(log(x), 1)", "sin(1/(x + 1))",  "floor(log(x))",    "log1p(2*x)",
          "erf(log(x))",  "log(x) == 1",      "log(x) != 1",     "!log(x)",          "log(x) || 1"}) {
      CAPTURE(kernels().name, expression);
      CHECK(std::isnan(value_of(expression, -1)));
    }
    CHECK(value_of("exp(x)", 1500) == infinity);
    CHECK_THAT(value_of("sin(x)", 1e10), WithinAbs(std::sin(1e10), 1e-15));
  });
}

TEST_CASE("Equations come in any order and in several notations") {
  const Model flow = parse("dy/dt = h +\n  x(t)  # comment\nh = g*2; g = a*y\nx' = 1");
  CHECK(flow.variables == std::vector<std::string>{"y", "x"});
  CHECK_FALSE(flow.is_map);
  CHECK(evaluate(flow, flow.rates[0], {2, 7, 3, 0}) == 19);
  const Model map = parse("x(t+1) = a*x");
  CHECK(map.is_map);
  CHECK(map.signals[0].value == map.rates[0]);
}

TEST_CASE("A mistake in the equations is shown at its line and column") {
  const auto [equations, message] = GENERATE(table<std::string, std::string>(
      {{"x' = 1\ny' = x + zz", "m.toml:11:10: 'zz' is not a variable"},
       {"x' = sine(x)", "m.toml:10:6: "},
       {"x' = 2 x", "m.toml:10:8: "},
       {"x' = (1 + x", "m.toml:10:"},
       {"x' = atan2(x)", "m.toml:10:6: "},
       {"x' = 1\nx' = 2", "m.toml:11:1: 'x' is already defined"},
       {"x' = 1\ny(t+1) = 2", "m.toml:11:1: these equations mix"},
       {"h = g\ng = h\nx' = h", "depends on itself"},
       {"x + 1 = 2", "m.toml:10:1: this is not the start of an equation"},
       {"x' = " + std::string(2000, '(') + "x" + std::string(2000, ')'), "m.toml:10:"}}));
  CHECK_THROWS_WITH(parse(equations), mentions(message));
}

TEST_CASE("Every model of the catalogue has the Jacobian of its finite differences") {
  for (const std::string& name : file_names(model_catalogue())) {
    CAPTURE(name);
    const Unit unit = point_of("unit.model = '" + name + "'", Needs::unit).simulation.unit;
    std::vector<double> at = point_in_box(unit, 1, 0, 0);
    at.insert(at.end(), unit.parameters.begin(), unit.parameters.end());
    at.push_back(0.3);
    check_slopes(*unit.model, at);
  }
}

}  // namespace syncscape
