// Equations as people type them.
#include <cmath>
#include <numbers>

#include "models/constant.hpp"
#include "tests/catch.hpp"
#include "tests/models/computed_expression.hpp"

namespace syncscape {
namespace {

Model typed(const std::string& equations, const std::vector<std::string>& parameters = {"a"}) {
  return parse_model({{equations, {"m.toml", 1, 1}}, parameters});
}

/// The variables are 2, 3, 4 and so on, the parameters 0.5, and t is 7.
std::vector<double> typed_rates(const Model& model) {
  std::vector<double> values(model.graph.size());
  for (std::size_t k = 0; k < model.symbols.size(); ++k)
    values[model.symbols[k]] = k < model.dimension() ? 2 + static_cast<double>(k) : 0.5;
  values[model.symbols.back()] = 7;
  model.graph.evaluate(values);
  std::vector<double> rates(model.dimension());
  std::ranges::transform(model.rates, rates.begin(), [&](Expression rate) { return values[rate]; });
  return rates;
}

}  // namespace

TEST_CASE("Each way of writing an equation gives its variables and rates") {
  const auto [equations, variables, rates] =
      GENERATE(table<std::string, std::vector<std::string>, std::vector<double>>(
          {{"a*dv/dt = 1 - v", {"v"}, {-2}},
           {"(1 + a)*v'/3 = v", {"v"}, {4}},
           {"dv(t)/dt = cot(v)*tan(v)", {"v"}, {1}},
           {"v' + v = t", {"v"}, {5}},
           {"-v'(t) = v(t)", {"v"}, {-2}},
           {"x'' = -x - a*x'", {"x", "x_t"}, {3, -3.5}},
           {"x″ + a*(x^2 - 1)*dx/dt + x = 0; y' = x_t", {"x", "x_t", "y"}, {3, -6.5, 3}},
           {"a*d^2x/dt^2 = y'; d2y/dt2 = x", {"x", "x_t", "y", "y_t"}, {3, 10, 5, 2}},
           {"x''' = x'' - x", {"x", "x_t", "x_tt"}, {3, 4, 2}},
           {"x(n+1) = a*x(n) + n", {"x"}, {8}},
           {"x[k+1] = a*[x[k] + 1]", {"x"}, {1.5}},
           {"p(t+1) = p + x; x(t+1) = x + a*p(t+1)", {"p", "x"}, {5, 5.5}},
           {"v' = f(v, 3) + f(1, v); f(u, v) = g(u)*v + h; g(a) = a^2; h = a*v", {"v"}, {16}},
           {"drive(t) = t*a; v' = drive(t - 1)", {"v"}, {3}},
           {"x(t+1) = x + a mod 2*a", {"x"}, {0.5}},
           {"x(t+1) = 3.2*x (mod 1 + a)", {"x"}, {0.4}},
           {"x' = (1 < x < 3) + 2*(1 < x < 1.5) + 4*(3 > x >= 2 != 5)", {"x"}, {5}},
           {"x' = (x == 2) + 2*(x != 2) + 4*(x > 3 || a) + 8*(x > 1 &&\n not a > 1) + 16*!x", {"x"}, {13}},
           {"x' = (x > 5 and log(-x) > 0) + 2*(x > 1 or log(-x) > 0) + 4*(1 or 0 and 0)", {"x"}, {6}},
           {"x' = e^-x^2 + sgn(-x) + heav(0)", {"x"}, {std::exp(-4)}}}));
  CAPTURE(equations);
  const Model model = typed(equations);
  CHECK(model.variables == variables);
  const std::vector<double> found = typed_rates(model);
  for (std::size_t k = 0; k < rates.size(); ++k) CHECK_THAT(found.at(k), WithinAbs(rates[k], 1e-14));
}

TEST_CASE("No built-in name takes the place of the user's") {
  CHECK(typed_rates(typed("x' = e^x + not + and + mod*erf + dx/dt",
                          {"e", "not", "and", "mod", "erf", "dx", "dt"}))[0] == 2.5);
  CHECK(typed_rates(typed("sech(u) = 3*u; exp(u) = 1 + u; x' = sech(x) + exp(x)"))[0] == 9);
  CHECK(typed_rates(typed("x(n+1) = n*x(n)", {"n"}))[0] == 1);
  CHECK(typed_rates(typed("a*dx/dt = x*dt", {"a", "dt"}))[0] == 2);
  CHECK_NOTHROW(
      parse_model({.equations = {"x' = 1"}, .parameters = {"dx", "dt"}, .links = {{"x", {"dx_j/dt"}}}}));
}

TEST_CASE("A map's new value on a circle is the reduced one") {
  ModelSource source{{"p(t+1) = p + 0.25; x(t+1) = p(t+1)"}};
  source.periods.push_back({"p", 1, {}});
  CHECK(typed_rates(parse_model(source))[1] == 0.25);
}

TEST_CASE("The further functions keep their digits near 0, and their limits") {
  const auto check = [](const std::string& expression, double x, double value, double slope) {
    CAPTURE(expression, x);
    const Computed computed(expression);
    CHECK_THAT(computed.value({x}), WithinRel(value, 1e-12));
    CHECK_THAT(computed.slope({x}), WithinAbs(slope, 1e-9 * std::abs(slope) + 1e-14));
  };
  check("expm1(x)", 1e-20, 1e-20, 1);
  check("log1p(x)", -1e-20, -1e-20, 1);
  check("exprel(x)", 0, 1, 0.5);
  check("exprel(x)", 1e-7, 1 + 5e-8, 0.5 + 1e-7 / 3);
  check("exprel(0)*x", 3, 3, 1);
  check("1/exprel(-(x + 40)/10)", -40, 1, 0.05);
  check("(x + 40)/expm1((x + 40)/10)", -40, 10, -0.5);
  check("log1p(x)/x", 0, 1, -0.5);
  check("erf(x)/x", 0, 2 * std::numbers::inv_sqrtpi, 0);
  check("erf(x)/x", 0.1, std::erf(0.1) / 0.1,
        (0.2 * std::numbers::inv_sqrtpi * std::exp(-0.01) - std::erf(0.1)) / 0.01);
  check("log1p(exp(x))", 1000, 1000, 1);
  check("log1p(exp(x))", -50, std::exp(-50), std::exp(-50));
  check("expm1(x)/(1 + exp(x))", 1000, 1, 0);
  check("expm1(x)/(1 + exp(x))", 1e-20, 0.5e-20, 0.5);
  check("sech(x)", 1000, 0, 0);
}

TEST_CASE("What is refused gets a hint that fits it") {
  const auto [equations, hint] =
      GENERATE(table<std::string, std::string>({{"x' = if(x = 0, 1, 2)", "write =="},
                                                {"x' == 1", "a single ="},
                                                {"x' = y, y' = -x", "Write ; there"},
                                                {"θ' = ω - sin(θ)", "needs a value in unit.parameters"},
                                                {"x_i' = sin(x_j - x_i)", "under [coupling]"},
                                                {"x'' + y'' = -x; x'' - y'' = -y", "Solve for those first"},
                                                {"x(n) = a*x(n-1)", "write x(n+1)"},
                                                {"x' = log(x, 2)", "log(x)/log(b)"},
                                                {"x' = -x'/2 - x", "to the left side"},
                                                {"x' = (1 + i*a)*x", "Values are real"},
                                                {"x' = 2x", "product with '*'"},
                                                {"x' = a(1 - x)", "a*(...)"},
                                                {"x' = x(1 - x)", "x*(...)"},
                                                {"x' = sin x", "argument in brackets"},
                                                {"x' = sin^2(x)", "sin(x)^2"},
                                                {"x' = np.sin(x)", "without its module"},
                                                {"x' = Sin[x]", "Write sin."},
                                                {"x' = |x|", "abs(x)"},
                                                {"x' = x % 1", "mod(x, 1)"},
                                                {"x' = x mod 1 + a", "how far 'mod' reaches"},
                                                {"x' = x > 0 ? 1 : 2", "if(condition, then, else)"},
                                                {"x' = 1 if x > 0 else 2", "if(condition, then, else)"},
                                                {"x' = x²", "x^2"},
                                                {"x' = \\alpha*x", "LaTeX"},
                                                {"x' = e*x", "exp(1)"},
                                                {"x' = -x + a*randn()", "unit.noise"},
                                                {"x' = -x + a*dW", "unit.noise"},
                                                {"x' = sum(x)", "summed input"},
                                                {"x' = x_j - x", "Only coupling.link"},
                                                {"x' = sigmoid(x)", "sigmoid(u) = "},
                                                {"x' = max(x, 1, 2)", "max(a, max(b, c))"},
                                                {"x' = 1\n  + x", "end the line before with the operator"},
                                                {"x' = -x; x(0) = 1", "initial.state"},
                                                {"x' = -x; x = 1", "initial.state"},
                                                {"x' = -x(t - 1)", "Delays"},
                                                {"x(t+1) = x(t-1)", "x_old(t+1) = x"},
                                                {"x(t) = a*x(t-1); y' = 1", "A map is written x(t+1)"},
                                                {"x(t+1) = y(t+1); y(t+1) = x(t+1)", "depends on itself"},
                                                {"x' = y'; y' = -x", "only on the left of its own equation"},
                                                {"x'^2 = 1 - x", "cannot be solved"},
                                                {"0*x' = 1 - x", "cannot be solved"},
                                                {"x'' = 1; x_t = 2", "the name of a derivative"},
                                                {"f(u) = u + q; x' = 1", "'q' is not a variable"},
                                                {"f(u) = u; x' = f", "as in f(u)"},
                                                {"f(u) = u; x' = f(x, 2)", "takes 1 argument, not 2"},
                                                {"f(t) = x(t); x' = f(t - 1)", "only at the present time"},
                                                {"x' = (x]", "never closed"}}));
  CAPTURE(equations);
  CHECK_THROWS_WITH(typed(equations), mentions("m.toml:") && mentions(hint));
}

TEST_CASE("Functions that double with every line are refused") {
  std::string equations = "x' = f0(x); f40(u) = u*u + 1";
  for (int k = 0; k < 1000; ++k) equations += " + 0";
  for (int k = 0; k < 40; ++k) {
    const std::string inner = "f" + std::to_string(k + 1);
    equations.append("\nf")
        .append(std::to_string(k))
        .append("(u) = ")
        .append(inner)
        .append("(")
        .append(inner)
        .append("(u))");
  }
  CHECK_THROWS_WITH(typed(equations), mentions("too long"));
}

TEST_CASE("A constant is an expression of numbers") {
  CHECK(evaluate_constant({"8/3"}) == 8.0 / 3);
  CHECK(evaluate_constant({"2*pi"}) == 2 * std::numbers::pi);
  CHECK(evaluate_constant({"sqrt(4) + e^0"}) == 3);
  CHECK_THROWS_WITH(evaluate_constant({"2*a"}), mentions("'a' is none"));
  CHECK_THROWS_WITH(evaluate_constant({""}), mentions("expected a number"));
}

}  // namespace syncscape
