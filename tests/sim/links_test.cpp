#include <cmath>
#include <numbers>

#include "networks/generators/generators.hpp"
#include "sim/field/vector_field.hpp"
#include "support/random.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

struct LinkCase {
  std::string link;
  bool separates;
  double (*plain)(double own, double other, double own_parameter, double other_parameter);
};

Model phase_model(const std::string& link) {
  return parse_model({.equations = {"h = p*cos(u); u' = p"},
                      .parameters = {"p"},
                      .links = {{"u", {link}}},
                      .periods = {{"u", full_turn}}});
}

}  // namespace

TEST_CASE("Links are the plain double sum, whether or not they separate") {
  const std::vector<LinkCase> cases{
      {"sin(u_j - u_i)", true, [](double i, double j, double, double) { return std::sin(j - i); }},
      {"sin(u_j - u_i - p) - cos(2*(u_i - u_j))/p_j", true,
       [](double i, double j, double p, double q) {
         return std::sin(j - i - p) - std::cos(2 * (i - j)) / q;
       }},
      {"-(1 + h_j)*sin(u_i) + h_i", true,
       [](double i, double j, double p, double q) {
         return p * std::cos(i) - (1 + q * std::cos(j)) * std::sin(i);
       }},
      {"tanh(p_j*sin(u_j - u_i))", false,
       [](double i, double j, double, double q) { return std::tanh(q * std::sin(j - i)); }},
      {"u_j - u_i", false,
       [](double i, double j, double, double) { return std::remainder(j - i, full_turn); }},
      {"sin((u_j - u_i)/2)", false,
       [](double i, double j, double, double) { return std::sin(std::remainder(j - i, full_turn) / 2); }}};
  const Network network = GENERATE(0, 1) == 0 ? signed_network(270, 1200, 1) : complete_network(17);
  const DenseMatrix links = dense(network);
  for (const LinkCase& link : cases) {
    const Model model = phase_model(link.link);
    CAPTURE(link.link);
    CHECK(compile_field(model, true).pairwise.empty() == link.separates);
    for_each_instruction_set([&] {
      for (const std::size_t lanes : {1, 16}) {
        const Layout layout{1, network.nodes(), lanes};
        RandomStream random(1, Purpose::probe);
        Buffer state = layout.buffer();
        Buffer parameters = state;
        Buffer rates = state;
        for (double& value : state) value = full_turn * random.uniform();
        for (double& value : parameters) value = 1 + random.uniform();
        VectorField field(model, &network, layout);
        field.set_node_parameter(0, parameters);
        field.strength().fill(0.5);
        field(state, rates);
        double error = 0;
        for (std::size_t i = lanes - 1; i < layout.nodes * lanes; i += lanes) {
          double rate = parameters[i];
          for (const Node source : network.sources_of(i / lanes)) {
            const std::size_t j = source * lanes + lanes - 1;
            rate +=
                0.5 * links[i / lanes][source] * link.plain(state[i], state[j], parameters[i], parameters[j]);
          }
          error += std::abs(rates[i] - rate);
        }
        CHECK(error < 1e-11);
      }
    });
  }
}

TEST_CASE("A sine of a difference costs one sine and one cosine a node") {
  const FieldPrograms field = compile_field(phase_model("sin(u_j - u_i)"), true);
  for (const Operation function : {Operation::sin, Operation::cos}) {
    CHECK(std::ranges::count(field.signals.instructions, function, &Instruction::operation) == 1);
    CHECK(std::ranges::count(field.rates.instructions, function, &Instruction::operation) == 0);
  }
}

TEST_CASE("A run with mismatch, noise or phases has the same bits alone and in a batch") {
  const std::string unit = GENERATE(
      "unit = { model = 'rossler', noise.y = 0.01, parameters.c = { mean = 9, std = 0.1 } }\ntime.transient "
      "= 3",
      "unit = { model = 'doubling', noise.x = 1e-3, parameters.mu = { mean = 0, std = 0.01 } }",
      "unit = { model = 'kuramoto', parameters.omega = { mean = 5, std = 1 } }",
      "unit = { model = 'kuramoto', parameters.omega = 5 }\ncoupling.link.theta = 'theta_j - theta_i'");
  const Simulation base =
      point_of(unit +
               "\ncoupling.strength = 0.7\nnetwork = { generator = 'ring', nodes = 19 }\ntime.duration = 6")
          .simulation;
  std::vector<Simulation> others(11, base);
  others[0].mismatch_and_noise = {};
  std::vector<Run> runs;
  for (std::size_t k = 0; k < others.size(); ++k) {
    others[k].unit.parameters[0] += 0.001 * static_cast<double>(k);
    runs.push_back({&others[k], k});
  }
  for_each_instruction_set([&] {
    const std::vector<Trajectory> together = trajectories(runs);
    CAPTURE(unit, kernels().name);
    for (const std::size_t k : {0, 9}) CHECK((together[k] == trajectories(std::span(runs).subspan(k, 1))[0]));
    CHECK((together[8] != together[9]));
  });
}

TEST_CASE("The dither does not keep a long chain of identical maps apart") {
  const RunSummary run =
      summary_of(point_of("unit.model = 'doubling'\ncoupling = { strength = 0.75, normalize = false }\n"
                          "network = { generator = 'path', nodes = 30, directed = true }")
                     .simulation);
  CHECK(run.final_error < 1e-12);
}

TEST_CASE("Maps of slope 2 fill the interval evenly, and uncoupled copies stay apart") {
  const Simulation simulation =
      point_of(
          std::string(GENERATE("unit.model = 'doubling'", "unit = { model = 'doubling', parameters.mu = 0 }",
                               "unit.model = 'tent'",
                               "unit = { model = 'doubling', parameters.mu = 0.3141592653589793 }")) +
          "\ncoupling.strength = 0\nnetwork = { generator = 'path', nodes = 2 }\ntime.duration = 1000000")
          .simulation;
  std::array<double, 50> counts{};
  std::size_t equal = 0;
  const SampleSink sink{.state = [&](std::size_t /*run*/, std::span<const double> state) {
    ++counts.at(std::min<std::size_t>(static_cast<std::size_t>(50 * state[0]), 49));
    equal += state[0] == state[1] ? 1 : 0;
  }};
  simulate_batch(std::array{Run{&simulation, 0}}, sink);
  // A count scatters by 0.7%, or 1.2% in a bin that holds a fixed point.
  for (const double count : counts) CHECK_THAT(count, WithinRel(20000.0, 0.04));
  CHECK(equal == 0);
}

}  // namespace syncscape
