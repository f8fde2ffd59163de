// Large input is either refused at once, or takes time in proportion to its size. At the sizes here,
// quadratic time would be hopeless.
#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "models/traits.hpp"
#include "models/variational.hpp"
#include "networks/generators/generators.hpp"
#include "sim/exponents/linearization.hpp"
#include "sim/field/field_programs.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// The pattern for k from 0 to count − 1, with {0} as k and {1} as the next k round a ring.
std::string for_each_index(std::size_t count, const std::string& pattern) {
  std::string text;
  for (std::size_t k = 0; k < count; ++k) text += fmt::format(fmt::runtime(pattern), k, (k + 1) % count);
  return text;
}

/// The first rate and its slope, where the first variable is `x`.
std::pair<double, double> rate_and_slope(Model model, double x) {
  const Expression slope = differentiate(model.graph, model.rates, model.symbols[0])[0];
  std::vector<double> values(model.graph.size());
  values[model.symbols[0]] = x;
  model.graph.evaluate(values);
  return {values[model.rates[0]], values[slope]};
}

}  // namespace

TEST_CASE("Every generator keeps to the limit on links") {
  const ScratchFolder folder;
  const std::string network = GENERATE(
      R"(generator = "random", nodes = 100000, links = 100000001)",
      R"(generator = "lattice", periodic = true, shape = [9, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2])",
      R"(generator = "complete", nodes = 14143)", R"(generator = "ring", nodes = 1000000, reach = 101)",
      R"(generator = "small_world", nodes = 1000000, reach = 101)",
      R"(generator = "preferential", nodes = 1000000, attach = 101)",
      R"(generator = "scale_free", nodes = 1000000, min_degree = 150)",
      R"(generator = "grown_optimal", nodes = 1000000, k = 201)");
  const Outcome outcome = call({"network", write_file("s.toml", "network = { " + network + " }")});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions("links, and the limit is 2e+08"));
}

TEST_CASE("A lattice's axes of length 1 cost nothing") {
  std::vector<std::size_t> shape(1'000'000, 1);
  shape[7] = 100'000;
  CHECK(lattice_network(shape, true, true) == ring_network(100'000, 1, true));
}

TEST_CASE("A very long expression is read, on one line or on many") {
  constexpr std::size_t terms = 300'000;
  const std::string pattern = GENERATE("+(x)", "+(x)\n");
  const Model model = parse_model({{"x' = (0" + for_each_index(terms, pattern) + ")"}});
  CHECK(rate_and_slope(model, 2) == std::pair(2.0 * terms, 1.0 * terms));
}

TEST_CASE("A link that is longer than the stack is deep is computed link by link") {
  const Model model = parse_model(
      {.equations = {"x' = -x"}, .links = {{"x", {"0" + for_each_index(100'000, "+sin(x_j-x_i*{0})")}}}});
  CHECK(compile_field(model, true).pairwise.size() == 1);
}

TEST_CASE("Slopes pass through long sums with their signs") {
  constexpr std::size_t count = 100'000;
  Model model = parse_model(
      {{"y' = 0" + for_each_index(count, "+x{0}*{0}-(x{1}+y)") + for_each_index(count, ";x{0}'=0")}});
  Jacobians jacobians(model);
  CHECK(model.graph.equals(jacobians.of_rates(0).at(0).value, -1.0 * count));
  std::size_t right = 0;
  for (std::size_t k = 2; k < count; ++k)
    right += model.graph.equals(jacobians.of_rates(1 + k).at(0).value, static_cast<double>(k) - 1) ? 1 : 0;
  CHECK(right == count - 2);
}

TEST_CASE("A unit of many phases with links is analysed and compiled") {
  constexpr std::size_t count = 30'000;
  ModelSource source{{for_each_index(count, "x{0}' = sin(x{1});")}};
  for (std::size_t k = 0; k < count; ++k) {
    source.links.push_back({fmt::format("x{}", k), {fmt::format("sin(x{0}_j - x{0}_i)", k)}});
    source.periods.push_back({fmt::format("x{}", k), 2 * std::numbers::pi});
  }
  const Model model = parse_model(source);
  CHECK(compile_field(model, true).channels.size() == 2 * count);
  CHECK(Linearization(model).entries().outputs == 2 * count);
  CHECK(depends_on_positions(model) == std::vector<bool>(count, true));
  CHECK_FALSE(link_has_kink(model, {}));

  source.links[count / 2].expression.text = fmt::format("max(0, x{0}_j - x{0}_i)", count / 2);
  CHECK(link_has_kink(parse_model(source), {}));
}

TEST_CASE("Whole commands take a unit of many variables and parameters") {
  const ScratchFolder folder;
  constexpr std::size_t count = 20'000;
  // A cyclic shift that halves every variable: each exponent is ln ½, and Λ(a) = ln |(1 − a) / 2|.
  write_file("s.toml", fmt::format(R"(unit.equations = "{}"
                                      unit.parameters = {{ {} last = 0 }}
                                      network = {{ generator = "complete", nodes = 2 }}
                                      coupling.strength = 0.25
                                      time = {{ duration = 5, transient = 0 }}
                                      measure = {{ averaging_time = 40, prediction = false }})",
                                   for_each_index(count, "x{0}(t+1) = p{0}*x{1} + last;"),
                                   for_each_index(count, "p{0} = 0.5,")));
  const Report run({"run", "s.toml"});
  CHECK_THAT(run.number("0/measured/exponent"), WithinAbs(std::log(0.25), 1e-9));
  CHECK_THAT(Report({"lyapunov", "s.toml", "--count", "1", "--set", "coupling.strength=0"})
                 .number("0/lyapunov/exponents/0"),
             WithinAbs(std::log(0.5), 1e-9));
}

TEST_CASE("A dense Jacobian of thousands of variables is refused") {
  const ScratchFolder folder;
  constexpr std::size_t count = 6000;
  write_file("s.toml", fmt::format(R"(unit.equations = "mean = 0{}{}")", for_each_index(count, "+x{0}"),
                                   for_each_index(count, ";x{0}' = -x{0}*mean")));
  const Outcome outcome = call({"lyapunov", "s.toml", "--set", "time.transient=0"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions("more than 3e+07 terms"));
}

}  // namespace syncscape
