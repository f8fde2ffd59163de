// Values and slopes where a part of an expression overflows, or is infinitely steep.
#include <cmath>

#include "tests/catch.hpp"
#include "tests/models/computed_expression.hpp"

namespace syncscape {

TEST_CASE("Steep sigmoids and their relatives have values and slopes everywhere") {
  using Real = long double;
  const auto sigmoid = [](Real u) { return 1 / (1 + std::exp(-u)); };
  const auto bell = [&](Real u) { return sigmoid(u) * sigmoid(-u); };
  for (const double u : {-5000.0, -720.0, -709.0, -400.0, -30.0, -1.0, 0.0, 1e-9, 2.0, 40.0, 356.0, 705.0,
                         709.5, 800.0, 5000.0}) {
    const Real s = sigmoid(u);
    const Real tanh = std::tanh(Real(u));
    const Real sech = 1 / std::cosh(Real(u));
    const Real e = std::exp(Real(u));
    const std::vector<std::tuple<std::string, Real, Real>> cases{
        {"1/(1 + exp(-u))", s, bell(u)},
        {"(1 + exp(-u))^-a", s * s * s, 3 * s * s * bell(u)},
        {"1/(1 + 10^(-u/log(10)))", s, bell(u)},
        {"exp(u)/(1 + exp(u))", s, bell(u)},
        {"exp(u + y)/(exp(u + y) + exp(y))", s, bell(u)},
        {"exp(u)/(1 + exp(u))^2", bell(u), -bell(u) * std::tanh(Real(u) / 2)},
        {"log(1 + exp(u))", std::log1p(e), s},
        {"log(cosh(u))", std::log(std::cosh(Real(u))), tanh},
        {"1/cosh(u)^2", sech * sech, -2 * sech * sech * tanh},
        {"sinh(u)/cosh(u)", tanh, sech * sech},
        {"(exp(u) - exp(-u))/(exp(u) + exp(-u))", tanh, sech * sech},
        {"exp(-exp(u))", std::exp(-e), -std::exp(u - e)},
        {"atan(exp(u))", std::atan(e), sech / 2}};
    for (const auto& [expression, value, slope] : cases) {
      CAPTURE(expression, u);
      const Computed computed(expression + "; u = k*x");
      const Inputs at{u / 1024, 0.5, 3, 1024};
      CHECK_THAT(computed.value(at), WithinAbs(static_cast<double>(value), 1e-14 * (1 + std::abs(u))));
      CHECK_THAT(computed.slope(at) / 1024, WithinAbs(static_cast<double>(slope), 1e-14));
    }
  }
  CHECK(Computed("x/(1 - exp(-x))").slope({-800}) == 0);
  CHECK(Computed("x/(1 - exp(-x))").slope({800}) == 1);
}

TEST_CASE("A steep repression has its slope also where the power overflows") {
  for (const char* repression : {"1/(1 + (2*x)^k)", "1/(1 + (x/y)^20000)", "a/(a + a*(2*x)^k)"}) {
    CAPTURE(repression);
    const Computed computed(repression);
    CHECK_THAT(computed.slope({0.5, 0.5, 3, 20000}), WithinRel(-20000 / 2.0, 1e-12));
    // The slope of the power overflows from 0.5178 on, and the power itself from 0.5181.
    for (const double x : {0.3, 0.517, 0.518, 0.9})
      CHECK_THAT(computed.slope({x, 0.5, 3, 20000}), WithinAbs(0, 1e-270));
  }
  CHECK_THAT(Computed("y^k/(y^k + x^k)").slope({1e20, 1e20, 0, 8}), WithinRel(-2e-20, 1e-12));
  CHECK_THAT(Computed("y^k/(y^k + x^k)").slope({2, 2, 0, 960}), WithinRel(-120, 1e-12));
  CHECK_THAT(Computed("x^k/(1 + x^k)").slope({2, 0, 0, 960}), WithinAbs(0, 1e-12));
}

TEST_CASE("Roots and powers at zero have their slopes") {
  // At x = 0 with k = 2: the expression, the value of a, and the slope by x.
  const std::vector<std::tuple<std::string, double, double>> cases{{"x^a/(k^a + x^a)", 2.5, 0},
                                                                   {"x^a/(k^a + x^a)", 1, 0.5},
                                                                   {"x^a/(k^a + x^a)", 0.5, INFINITY},
                                                                   {"1/(1 + (x/k)^a)", 1, -0.5},
                                                                   {"1/(1 + (k/x)^a)", 1, 0.5},
                                                                   {"1/(1 + (k/x)^a)", 3.5, 0},
                                                                   {"1/(1 + k^a/x^a)", 1, 0.5},
                                                                   {"1/(1 + (k/x)^2)", 0, 0},
                                                                   {"a/(1 + y + k/x)", 3, 1.5},
                                                                   {"x*sqrt(x)", 0, 0},
                                                                   {"x*(a - x^0.3)", 3, 3},
                                                                   {"x*sqrt(abs(x))", 0, 0},
                                                                   {"x*sqrt(x^2 + y^2)", 0, 0},
                                                                   {"sqrt(x)^2", 0, 1},
                                                                   {"x/(1 + sqrt(x))", 0, 1},
                                                                   {"y*sqrt(x)", 0, 0},
                                                                   {"sqrt(max(0, x - 1))", 0, 0},
                                                                   {"max(0, x - 1)^a", 0.5, 0},
                                                                   {"exp(-k/x)", 0, 0},
                                                                   {"x^a", 0, 0},
                                                                   {"sqrt(x)", 0, INFINITY}};
  for (const auto& [expression, a, slope] : cases) {
    CAPTURE(expression, a);
    const Computed computed(expression);
    CHECK(std::isfinite(computed.value({0, 0, a, 2})));
    CHECK(computed.slope({0, 0, a, 2}) == slope);
  }
  CHECK(Computed("x^a/(k^a + x^a)").slope({0, 0, 2.5, 2}, 2) == 0);
  CHECK_THAT(Computed("1/(1 + k/x)").slope({1e-200, 0, 0, 2}), WithinRel(0.5, 1e-15));
}

}  // namespace syncscape
