// Expressions that are harmless in mathematics, but 0/0, ∞ − ∞ or 0 log 0 as they are written.
#include <fmt/core.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "models/expression_parser.hpp"
#include "models/traits.hpp"
#include "support/random.hpp"
#include "tests/catch.hpp"
#include "tests/models/computed_expression.hpp"

namespace syncscape {
namespace {

constexpr std::array input_names{"x", "y", "a", "k"};

/// The expression as it is written, in long complex numbers.
class Written final : public Scope {
 public:
  using Complex = std::complex<long double>;

  explicit Written(const std::string& expression) {
    for (std::size_t k = 0; k < input_names.size(); ++k) graph_.new_symbol();
    const SourceText source{expression};
    result_ = parse_expression(read_statements(source)[0], *this, graph_);
  }

  Expression look_up(const Token& name) override {
    return static_cast<Expression>(std::ranges::find(input_names, name.text) - input_names.begin());
  }
  NameKind kind_of(std::string_view /*name*/) const override { return NameKind::unknown; }
  std::size_t size() const { return graph_.size(); }

  Complex value(std::array<Complex, 4> at) const {
    std::vector<Complex> values(at.begin(), at.end());
    for (auto id = static_cast<Expression>(at.size()); id <= result_; ++id) {
      const ExpressionNode& node = graph_[id];
      values.push_back(
          node.operation == Operation::constant
              ? Complex(node.value)
              : in_complex(node.operation, values[node.arguments[0]], values[node.arguments[1]]));
    }
    return values[result_];
  }

  /// By Cauchy's integral over a circle round x, which keeps away from the trouble at its centre.
  double limit(const Inputs& at, double radius) const {
    return mean_on_circle(radius,
                          [&](Complex z) { return value({z + Complex(at[0]), at[1], at[2], at[3]}); });
  }

  double slope(const Inputs& at, std::size_t by, double radius) const {
    return mean_on_circle(radius, [&](Complex z) {
      const long double step = 1e-3L * std::min(radius, 1.0);
      const auto moved = [&](Complex change) {
        std::array<Complex, 4> inputs{z + Complex(at[0]), at[1], at[2], at[3]};
        inputs.at(by) += change;
        return value(inputs) / change;
      };
      return (moved(step) + moved(-step) + moved({0, step}) + moved({0, -step})) / 4.0L;
    });
  }

 private:
  template <class Function>
  static double mean_on_circle(long double radius, const Function& function) {
    constexpr int points = 48;
    Complex sum = 0;
    for (int k = 0; k < points; ++k)
      sum += function(std::polar(radius, (2 * k + 1) * std::numbers::pi_v<long double> / points));
    return static_cast<double>(sum.real() / points);
  }

  static Complex in_complex(Operation operation, Complex a, Complex b) {
    using enum Operation;
    switch (operation) {
      case negate: return -a;
      case add: return a + b;
      case subtract: return a - b;
      case multiply: return a * b;
      case divide: return a / b;
      case power: return std::pow(a, b);
      case sqrt: return std::sqrt(a);
      case exp: return std::exp(a);
      case log: return std::log(a);
      case sin: return std::sin(a);
      case cos: return std::cos(a);
      case tan: return std::tan(a);
      case asin: return std::asin(a);
      case acos: return std::acos(a);
      case atan: return std::atan(a);
      case sinh: return std::sinh(a);
      case cosh: return std::cosh(a);
      case tanh: return std::tanh(a);
      default: throw std::logic_error("this operation is not analytic");
    }
  }

  ExpressionGraph graph_;
  Expression result_ = 0;
};

struct Removable {
  std::string expression;
  double root = 0;
  double scale = 1;  ///< the function has no true singularity this near
};

std::string random_expression(RandomStream& random, int depth) {
  const std::vector<std::string> leaves{"x", "x", "x", "y", "a", "1", "2"};
  const std::vector<std::string> forms{"({} + {})",   "({} - {})", "({}*{})",  "({}*{})",     "({}/{})",
                                       "({}/{})",     "({}/{})",   "exp({})",  "(exp({})-1)", "sin({})",
                                       "(1-cos({}))", "tanh({})",  "sinh({})", "cosh({})",    "log(1+({})^2)",
                                       "atan({})",    "tan({})"};
  if (depth == 0) return leaves[random.below(leaves.size())];
  const std::string first = random_expression(random, depth - 1);
  const std::string second = random_expression(random, static_cast<int>(random.below(depth)));
  return fmt::format(fmt::runtime(forms[random.below(forms.size())]), first, second);
}

}  // namespace

TEST_CASE("A removable singularity has its limit and its slopes at the point and beside it") {
  const std::vector<Removable> cases{{"0.1*(x + 40)/(1 - exp(-(x + 40)/10))*(1 - y)", -40, 30},
                                     {"(25 - x)/(exp(2.5 - 0.1*x) - 1)", 25, 30},
                                     {"(0.01*x + 0.55)/(1 - exp(-0.1*x - 5.5))", -55, 30},
                                     {"-0.32*(x - a - 13)/(exp(-(x - a - 13)/4) - 1)", 16, 10},
                                     {"(x - a)/(exp((x - a)/k) - 1)", 3, 5},
                                     {"(a - x)*y/k/(1 - exp(x/k - a/k))", 3, 5},
                                     {"1/(1 - exp(-x/k))*y*x*a", 0, 5},
                                     {"x*(1 - exp(-x))^-1"},
                                     {"x/(exp(x) - exp(-x))"},
                                     {"x*exp(x)/(exp(x) - 1)"},
                                     {"(k*(x*a + y) - 4)/(1 - exp(-0.154*(k*(x*a + y) - 4)))", 0.5, 2},
                                     {"a*x*(y - 2*exp(-x*k/25))/(1 - exp(-x*k/25))", 0, 30},
                                     {"(x*y - x*a*exp(-2*x))/(1 - exp(-2*x))"},
                                     {"(y*exp(x) - a)/(exp(x) - 1)*x"},
                                     {"-x*(y/(1 - exp(-x)) - a/(1 - exp(x)))/k"},
                                     {"x*(a - 1/tanh(x))"},
                                     {"(x - a)/(1 - exp(-x))*x"},
                                     {"sin(x)/x"},
                                     {"sin(k*x)/(a*x)"},
                                     {"sin(x - y)/(x - y)", 0.5},
                                     {"sin(x*y)/(x*y)"},
                                     {"sin(x)^2/x^2"},
                                     {"sin(x)/x/x*sin(a*x)"},
                                     {"sin(x)*sin(x - 1)/(x*(x - 1))", 1},
                                     {"(1 - cos(x))/x^2"},
                                     {"(1 - cos(x))/x/x"},
                                     {"(1 - cos(x))/x"},
                                     {"(1 + cos(x))/sin(x)^2*(1 - cos(x))", std::numbers::pi},
                                     {"(x - sin(x))/x^3"},
                                     {"(exp(x) - 1 - x)/x^2"},
                                     {"(cosh(x) - 1)/(x*sinh(x))"},
                                     {"(sin(x + a) - sin(a))/x"},
                                     {"(exp(a*x) - exp(k*x))/x"},
                                     {"tanh(x)/x"},
                                     {"tan(x)/x"},
                                     {"(tanh(x + y) - tanh(y))/x"},
                                     {"x/sinh(x)"},
                                     {"atan(x)/x"},
                                     {"asin(x)/x"},
                                     {"log(1 + x)/x"},
                                     {"(x - 1)/log(x)", 1},
                                     {"(x - y)/log(x/y)", 0.5, 0.5},
                                     {"(x - y)/(log(x) - log(y))", 0.5, 0.5},
                                     {"(1 - x^a)/(1 - x)", 1},
                                     {"(y^x - 1)/x"},
                                     {"(10^x - 1)/x"},
                                     {"(sqrt(1 + x) - 1)/x"},
                                     {"(x^2 - a^2)/(x - a)", 3},
                                     {"1/tanh(x) - 1/x"},
                                     {"cosh(a*x)/sinh(a*x) - 1/(a*x)", 0, 0.5},
                                     {"1/x - 1/(exp(x) - 1)"}};
  for (const auto& [expression, root, scale] : cases) {
    const Computed computed(expression);
    const Written written(expression);
    const double radius = 0.31 * scale;
    for (const double offset :
         {0.0, 1e-300, -1e-15, 1e-12, -1e-8, 1e-5, -1e-3, 0.01, 0.03, -0.035, 0.12, -0.13, 0.2}) {
      const Inputs at{root + offset * scale, 0.5, 3, 2};
      CAPTURE(expression, offset);
      const double limit = written.limit(at, radius);
      const double size = std::abs(limit) + std::abs(written.slope(at, 0, radius)) * scale;
      CHECK_THAT(computed.value(at), WithinAbs(limit, 2e-12 * size));
      for (std::size_t by = 0; by < at.size(); ++by) {
        CAPTURE(by);
        const double slope = written.slope(at, by, radius);
        CHECK_THAT(computed.slope(at, by), WithinAbs(slope, 1e-9 * (std::abs(slope) + size / scale)));
      }
    }
    CHECK_FALSE(may_jump(model_of(expression)));
  }
}

TEST_CASE("A zero is found through helpers, in links, and in parameters") {
  CHECK(Computed("u/d; u = x + 40; d = 1 - e; e = exp(-u/k)").value({-40, 0, 0, 2}) == 2);
  CHECK(Computed("x*(1 - exp(-a*k))/a").value({5, 0, 0, 2}) == 10);
  CHECK(Computed("sin(x*y)/(x*y)").value({5, 0, 0, 0}) == 1);
  CHECK(Computed("sin(r)/r; r = sqrt(x^2 + y^2)").slope({}) == 0);
  CHECK(Computed("(1 - x^a)/(1 - x)").value({-2, 0, 3, 0}) == 3);

  Model model =
      parse_model({.equations = {"x' = -x"}, .links = {{"x", {"(1 - cos(x_j - x_i))/(x_j - x_i)"}}}});
  const Expression slope = differentiate(model.graph, values_of(model.links), model.sender_symbols[0])[0];
  std::vector<double> values(model.graph.size(), 0.7);
  model.graph.evaluate(values);
  CHECK(values[model.links[0].value] == 0);
  CHECK(values[slope] == 0.5);
}

TEST_CASE("A zero that depends on equal parameters is removed only if they are equal") {
  const Computed rate("(x + a)/(1 - exp(-(x - k)/10))");
  CHECK_THAT(rate.value({-40, 0, 40, -40}), WithinRel(10, 1e-15));
  CHECK_THAT(rate.slope({-40, 0, 40, -40}), WithinRel(0.5, 1e-15));
  CHECK(std::isinf(rate.value({-40, 0, 41, -40})));
  CHECK_THAT(rate.value({-39.9, 0, 41, -40}), WithinRel(1.1 / -std::expm1(-0.01), 1e-12));
}

TEST_CASE("Poles stay poles, and ordinary expressions stay as they are") {
  for (const char* expression : {"1/(1 - exp(-x))",
                                 "(x + 40.0001)/(1 - exp(-(x + 40)/10))",
                                 "x/(1 - exp(-x) + 1e-9)",
                                 "sin(x)/x^2",
                                 "cos(x)/x",
                                 "(x + 1e-20)/x",
                                 "x/abs(x)",
                                 "tan(x)/cos(x)",
                                 "exp(-(x - 100)^2)/x",
                                 "(max(0, y - 50) + x)/x",
                                 "1/x + 1/y",
                                 "1/sin(x) + 1/x",
                                 "x*y/(k + x)",
                                 "x*(a - y/(k + x))",
                                 "x*y/(x + y)",
                                 "x^a/(k^a + x^a)",
                                 "(x - a)/(1 + k*exp(-x/16))",
                                 "1/(1 + exp(-k*x))",
                                 "(y - x)/(1 + 5/(1 + exp(x)))",
                                 "y*log(x)",
                                 "x*log(1 + x)"}) {
    CAPTURE(expression);
    // The model also has the symbol t, and the constants π and 0.
    CHECK(model_of(expression).graph.size() <= Written(expression).size() + 3);
  }
  CHECK_THAT(Computed("sin(x)/x^2").value({1e-30}), WithinRel(1e30, 1e-15));
  CHECK_THAT(Computed("sin(x)/x/x").value({1e-30}), WithinRel(1e30, 1e-15));
}

TEST_CASE("Random expressions keep their values and slopes") {
  RandomStream random(3, Purpose::probe);
  int rewritten = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const std::string expression =
        random_expression(random, 2) + "/" + random_expression(random, 1 + trial % 2);
    const Written written(expression);
    if (model_of(expression).graph.size() <= written.size() + 3) continue;
    ++rewritten;
    const Computed computed(expression);
    for (const double x : {0.021, -0.093, 0.37, 0.96, -1.7}) {
      const Inputs at{x, 0.43, 1.3, 0};
      const auto expected = static_cast<double>(written.value({at[0], at[1], at[2], at[3]}).real());
      if (!(std::abs(expected) < 1e9)) continue;
      CAPTURE(expression, x);
      CHECK_THAT(computed.value(at), WithinAbs(expected, 1e-7 * (1 + std::abs(expected))));
      const auto slope =
          static_cast<double>(written.value({{{x, 1e-40L}, at[1], at[2], at[3]}}).imag() * 1e40L);
      CHECK_THAT(computed.slope(at), WithinAbs(slope, 1e-6 * (1 + std::abs(expected) + std::abs(slope))));
    }
  }
  CHECK(rewritten > 300);
}

TEST_CASE("Zero times a logarithm of zero is zero") {
  for (const char* expression :
       {"x*log(x)", "-a*x*log(k/x)", "x*(a*log(x) - 1)", "x/k*log10(x/y)", "x*log(abs(x))"}) {
    CAPTURE(expression);
    const Computed computed(expression);
    CHECK(computed.value({0, 0.5, 3, 2}) == 0);
    CHECK(computed.slope({0, 0.5, 3, 2}) == -INFINITY);
    CHECK(computed.slope({0, 0.5, 3, 2}, 2) == 0);
  }
  CHECK_THAT(Computed("x*log(x)").slope({1e-200}), WithinRel(1 + std::log(1e-200), 1e-15));
  CHECK(std::isnan(Computed("x*log(x)").value({-1})));
  CHECK(Computed("(1 - x)*log(1 - x)").value({1}) == 0);
  CHECK(Computed("x^2*log(x)").slope({0}) == 0);
}

}  // namespace syncscape
