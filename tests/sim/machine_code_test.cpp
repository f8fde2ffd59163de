// Machine code against the interpreter, bit for bit, on random programs, equations, networks and layouts.
#include <fmt/format.h>
#include <iostream>

#include <bit>
#include <cmath>

#include "sim/exponents/tangent_growth.hpp"
#include "sim/kernels/program_runner.hpp"
#include "support/random.hpp"
#include "support/work_scope.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

/// All NaNs count as one.
using BitPatterns = std::vector<std::uint64_t>;

void append_bits(BitPatterns& bits, std::span<const double> values) {
  for (const double value : values)
    bits.push_back(std::bit_cast<std::uint64_t>(std::isnan(value) ? not_a_number : value));
}

void check_both_ways(const std::function<BitPatterns()>& compute) {
  bool has_compared = false;
  for (const Kernels* emitting : available_kernels()) {
    if (emitting->machine_width == 0) continue;
    const auto with = [&](const std::string& name) {
      const WorkConditions conditions{.instruction_set = find_instruction_set(name)};
      const WorkScope scope(conditions);
      return compute();
    };
    const std::string name(emitting->name);
    CAPTURE(name);
    const bool is_equal = with(name) == with(name + "-interpreted");
    CHECK(is_equal);
    has_compared = true;
  }
  if (!has_compared) std::cout << "SKIPPED: there is no machine code for this processor or build\n";
}

constexpr std::size_t random_pass_size = 64;
constexpr std::size_t random_pass_inputs = 12;

/// Many results stay in use, so that registers run out. Returns the number of outputs.
std::size_t add_random_instructions(RandomStream& random, PassBuilder& pass) {
  Values values{pass.constant(0), pass.constant(-0.0), pass.constant(2.5), pass.constant(-1)};
  for (std::size_t k = 0; k < random_pass_inputs; ++k)
    values.push_back(pass.load({0, static_cast<Extent>(k % 4), k * random_pass_size}));
  constexpr auto first = static_cast<std::size_t>(Operation::copy);
  constexpr auto last = static_cast<std::size_t>(Operation::subtract_product);
  std::size_t outputs = 0;
  for (std::size_t count = 1 + random.below(300); count-- > 0;) {
    const auto operation = static_cast<Operation>(first + random.below(last - first + 1));
    std::array<Expression, 3> arguments{};
    for (Expression& argument : arguments) argument = values[random.below(values.size())];
    values.push_back(pass.make(operation, arguments[0], arguments[1], arguments[2]));
    if (count == 0 || random.below(3) == 0)
      pass.store({1, Extent::element, outputs++ * random_pass_size}, values.back());
  }
  return outputs;
}

std::string random_expression(RandomStream& random, std::span<const std::string> names, int depth) {
  static constexpr std::array forms{"({} + {})",
                                    "({} - {})",
                                    "({} * {})",
                                    "{} / (2 + {}^2)",
                                    "sin({} + {})",
                                    "tanh({}) * {}",
                                    "max({}, {})",
                                    "abs({} - {})",
                                    "exp(-{}^2) * {}",
                                    "atan({} * {})",
                                    "sqrt(1 + {}^2) * cos({})"};
  if (depth == 0) return names[random.below(names.size())];
  const char* form = forms[random.below(forms.size())];
  const std::string first = "(" + random_expression(random, names, depth - 1) + ")";
  const std::string second =
      "(" + random_expression(random, names, static_cast<int>(random.below(depth))) + ")";
  return fmt::format(fmt::runtime(form), first, second);
}

/// A flow or a map that stays bounded, coupled by a signal or by a link, and sometimes with noise.
std::string random_scenario(RandomStream& random) {
  const bool is_map = random.below(4) == 0;
  std::vector<std::string> names{"x", "y", "z", "w"};
  names.resize(1 + random.below(names.size()));
  const std::vector<std::string> variables = names;
  names.insert(names.end(), {"p", "0.7"});
  const std::string sent = random_expression(random, names, static_cast<int>(random.below(2)));
  names.emplace_back("sin(t)");
  std::string equations;
  for (const std::string& variable : variables) {
    const std::string drive = (variable == "x" ? "p + " : "") + random_expression(random, names, 3);
    equations += is_map ? fmt::format("{}(t+1) = sin({});", variable, drive)
                        : fmt::format("{0}' = 2*sin({1}) - {0};", variable, drive);
  }
  const std::array couplings{fmt::format("signal = {{ x = 'x + tanh({})' }}", sent),
                             std::string("signal = 'all'"), std::string("link = { x = 'sin(x_j - x_i)' }"),
                             std::string("link = { x = 'tanh(x_j - x_i)' }")};
  const std::array methods{"time.method = 'dopri5'", "time.method = 'dop853'",
                           "time.method = 'rk4'\ntime.step = 0.05", "unit.noise.x = 0.01\ntime.step = 0.05"};
  const std::size_t nodes = 2 + random.below(random.below(2) == 0 ? 8 : 70);
  const std::size_t links = nodes + random.below(nodes * std::min<std::size_t>(nodes - 2, 6) + 1);
  const std::string& coupling = couplings[random.below(couplings.size())];
  return fmt::format(
      "unit.equations = \"{}\"\nunit.parameters.p = 1.3\n"
      "network = {{ generator = 'random', nodes = {}, links = {}, directed = true }}\n"
      "coupling = {{ strength = 0.1, {} }}\n"
      "initial.independent = true\ntime.transient = 2\ntime.duration = 5\ntime.sample = 1\n{}",
      equations, nodes, links, coupling, is_map ? "" : methods[random.below(methods.size())]);
}

}  // namespace

TEST_CASE("Machine code gives the interpreter's bits on random programs") {
  const int seed = GENERATE(range(0, 200));
  CAPTURE(seed);
  check_both_ways([&] {
    RandomStream random(seed, Purpose::probe);
    PassBuilder pass;
    Buffer outputs(add_random_instructions(random, pass) * random_pass_size);
    Buffer inputs(random_pass_inputs * random_pass_size);
    constexpr std::array special{0.0, -0.0, 1.0, infinity, -infinity, not_a_number, 1e300, 1e-300};
    for (double& value : inputs)
      value = random.below(12) == 0 ? special[random.below(special.size())] : random.normal();
    ProgramRunner runner(pass.finish());
    REQUIRE(runner.is_machine_code() == (kernels().machine_width > 0));
    runner.run({inputs.data(), outputs.data()}, max_lanes * random.below(2), random_pass_size);
    BitPatterns bits;
    append_bits(bits, outputs);
    return bits;
  });
}

TEST_CASE("Machine code gives the interpreter's bits on random equations, networks and layouts") {
  const int seed = GENERATE(range(0, 60));
  RandomStream random(seed, Purpose::probe);
  const std::string scenario = random_scenario(random);
  CAPTURE(seed, scenario);
  const Simulation simulation = point_of(scenario).simulation;
  std::vector<Run> runs(std::array{1, 5, 11, 20}[random.below(4)]);
  for (std::size_t k = 0; k < runs.size(); ++k) runs[k] = {&simulation, k};
  const std::vector<std::complex<double>> couplings(runs.size(), {0.1, 0.2});
  const std::array systems{TangentSystem{TangentForm::network, simulation.network.get(), 0, couplings},
                           TangentSystem{TangentForm::real_mode, nullptr, SIZE_MAX, couplings},
                           TangentSystem{TangentForm::complex_mode, nullptr, SIZE_MAX, couplings}};
  check_both_ways([&] {
    BitPatterns bits;
    const std::vector<Trajectory> samples = trajectories(runs);
    REQUIRE(std::isfinite(samples[0].at(5)[0]));
    for (const Trajectory& run : samples) {
      for (const std::vector<double>& state : run) append_bits(bits, state);
    }
    for (const Exponent& exponent : tangent_growth(simulation.unit, systems, {.time = 64, .is_survey = true}))
      append_bits(bits, std::array{exponent.value, exponent.se});
    return bits;
  });
}

}  // namespace syncscape
