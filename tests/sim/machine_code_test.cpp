// Machine code against the interpreter, bit for bit, on random programs, equations, networks and layouts.
#include <fmt/format.h>
#include <iostream>

#include <bit>
#include <cmath>

#include "sim/exponents/tangent_growth.hpp"
#include "sim/field/coupling.hpp"
#include "sim/kernels/program_runner.hpp"
#include "support/random.hpp"
#include "support/work_scope.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/sim/unit_fixtures.hpp"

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
  const std::array methods{"time.method = 'dopri5'", "time.method = 'dop853'", "time.method = 'taylor'",
                           "time.method = 'rk4'\ntime.step = 0.05", "unit.noise.x = 0.01\ntime.step = 0.05"};
  const std::size_t nodes = 2 + random.below(random.below(2) == 0 ? 8 : 70);
  const std::size_t links = nodes + random.below(nodes * std::min<std::size_t>(nodes - 2, 6) + 1);
  const std::string method = is_map ? "" : methods[random.below(methods.size())];
  const std::string& coupling = couplings[random.below(couplings.size() - (method == methods[2] ? 1 : 0))];
  return fmt::format(
      "unit.equations = \"{}\"\nunit.parameters.p = 1.3\n"
      "network = {{ generator = 'random', nodes = {}, links = {}, directed = true }}\n"
      "coupling = {{ strength = 0.1, {} }}\n"
      "initial.independent = true\ntime.transient = 2\ntime.duration = 5\ntime.sample = 1\n{}",
      equations, nodes, links, coupling, method);
}

/// Nearly complete if it is small, or else with near and far senders and a few hubs. Its weights are all
/// alike or all different.
Network varied_network(RandomStream& random, std::size_t nodes, std::size_t most_terms) {
  const bool is_dense = nodes < 40 && random.below(2) == 0;
  const bool is_even = is_dense || random.below(2) == 0;
  std::vector<Link> links;
  for (Node target = 0; target < nodes; ++target) {
    const std::size_t inputs = is_dense ? nodes : random.below(random.below(20) == 0 ? 40 : 7);
    for (std::size_t k = 1; k < inputs && (is_dense || links.size() + nodes < most_terms); ++k) {
      const bool is_near = is_dense ? random.below(30) > 0 : random.below(3) > 0;
      const auto source = static_cast<Node>(is_near ? (target + k) % nodes : random.below(nodes));
      if (source != target) links.push_back({source, target, is_even ? 0.7 : random.normal()});
    }
  }
  return make_network(nodes, links);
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

TEST_CASE("Links in machine code give the bits of the coupling kernel") {
  const int seed = GENERATE(range(0, 80));
  RandomStream random(seed, Purpose::probe);
  const Layout layout{1, 2 + random.below(seed % 2 == 0 ? 20 : 600),
                      std::array<std::size_t, 5>{1, 1, 8, 16, 32}[random.below(5)]};
  const Network network =
      varied_network(random, layout.nodes, most_emitted_terms / std::max<std::size_t>(1, layout.lanes / 4));
  Buffer signal = layout.buffer();
  for (double& value : signal) value = random.normal();
  std::fill(signal.begin() + static_cast<std::ptrdiff_t>(layout.nodes * layout.lanes), signal.end(),
            not_a_number);
  CAPTURE(seed, layout.nodes, layout.lanes, network.links());
  check_both_ways([&] {
    const Coupling coupling(network, layout, false);
    if (layout.lanes == 1) REQUIRE(coupling.code().empty() == (kernels().machine_width == 0));
    Sent sent{.values = signal.data()};
    if (coupling.needs_sums()) kernels().sum_nodes(layout, sent.values, 0, sent.sums);
    Buffer sums(layout.stride() + block_size);
    for (std::size_t begin = 0; begin < layout.stride(); begin += block_size)
      coupling.sum(sent, begin, std::min(begin + block_size, layout.stride()), &sums[begin]);
    BitPatterns bits;
    append_bits(bits, std::span(sums).first(layout.nodes * layout.lanes));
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
    for (const Exponent& exponent : growth_of(simulation.unit, systems, {.time = 64, .is_survey = true}))
      append_bits(bits, std::array{exponent.value, exponent.se});
    return bits;
  });
}

}  // namespace syncscape
