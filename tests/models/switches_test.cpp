// Which switches make the equations jump.
#include "models/switches.hpp"

#include <numbers>

#include "models/traits.hpp"
#include "tests/catch.hpp"
#include "tests/models/computed_expression.hpp"

namespace syncscape {

TEST_CASE("Jumps are told from kinks and from switches in time") {
  for (const char* expression :
       {"sign(x)", "heaviside(x - 30)*y", "mod(x, a)", "if(x < y, 1, 1.000001)", "floor(1e-6*x)",
        "1e-20*sign(x)", "x + (x > 1e30)", "if(x > a, x, k)", "sign(x - t)"}) {
    CAPTURE(expression);
    CHECK(may_jump(model_of(expression)));
  }
  for (const char* expression :
       {"abs(x) + min(x, y)", "x*heaviside(x)", "x^2*sign(x)",
        "if(x > 1, a*x + k - a, if(x < -1, a*x - k + a, k*x))", "(x - a)*(x > a) + (x + a)*(x < -a)",
        "abs(mod(x, 2) - 1)", "if(x > 0, sqrt(x), 0)", "x*sign(sin(t))", "x*(a > k)",
        "x; unused = sign(x)"}) {
    CAPTURE(expression);
    CHECK_FALSE(may_jump(model_of(expression)));
  }
  CHECK_FALSE(may_jump(model_of("if(x > a, x, k)"), std::vector{2.0, 2.0}));
  CHECK(find_switches(model_of("heaviside(t - a)")).at(0).effect == SwitchEffect::timed);

  const auto linked = [](const std::string& rate, const std::string& link) {
    return parse_model(
        {.equations = {"x' = " + rate}, .links = {{"x", {link}}}, .periods = {{"x", 2 * std::numbers::pi}}});
  };
  CHECK(may_jump(linked("1", "heaviside(x_j)*(1 - x_i)")));
  CHECK_FALSE(may_jump(linked("1", "heaviside(x_j - x_i)*(x_j - x_i)")));
  CHECK(jumps_at_cut(linked("1e-9*(7 - x)", "x_j - x_i"), {}));
  CHECK(jumps_at_cut(linked("1", "x_j"), {}));
  CHECK_FALSE(jumps_at_cut(linked("1e9*sin(x)", "x_j - x_i + cos(x_j)"), {}));
}

}  // namespace syncscape
