// Unlike units, noise and phases, from scenario to verdict.
#include <cmath>
#include <complex>
#include <numeric>

#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"
#include "validation/error_verdict.hpp"

namespace syncscape {
namespace {

std::string at(std::size_t point, const std::string& field) { return std::to_string(point) + "/" + field; }

void check_errors(const Report& report, std::size_t point, double expected, double share) {
  CAPTURE(point, report.text(at(point, "notes")));
  for (const char* field : {"measured/error", "predicted/error"}) {
    CHECK_THAT(report.number(at(point, field)), WithinAbs(expected, share * expected + 1e-14));
  }
  CHECK(report.text(at(point, "verdict")) == "agrees");
}

/// σ_x of M (I − 2M)⁻¹ δμ = Σ_k 2^(k−1) M^k δμ, with M = L̃* − ε̄L̃.
double doubling_error(const DenseMatrix& links, double strength, std::vector<double> term) {
  const std::size_t nodes = term.size();
  std::vector<double> sum(nodes);
  for (int power = 0; power < 2000; ++power) {
    std::vector<double> mixed = term;
    for (std::size_t i = 0; i < nodes; ++i) {
      for (std::size_t j = 0; j < nodes; ++j) mixed[i] += strength * links[i][j] * (term[j] - term[i]);
    }
    const double mean = std::accumulate(mixed.begin(), mixed.end(), 0.0) / static_cast<double>(nodes);
    for (std::size_t i = 0; i < nodes; ++i) {
      sum[i] += mixed[i] - mean;
      term[i] = 2 * (mixed[i] - mean);
    }
  }
  return std::sqrt(std::inner_product(sum.begin(), sum.end(), sum.begin(), 0.0) / static_cast<double>(nodes));
}

const std::string signed_doubling = R"(
  unit = { model = "doubling", parameters.mu = { mean = 0.1, std = 1e-4 } }
  coupling = { strength = 0.25, normalize = false }
  network.matrix = [[0, 2, 1.5, -0.25], [1, 0, 2.5, 0.25], [1.25, 2, 0, -0.5], [0.75, 1.5, 2, 0]]
)";

}  // namespace

TEST_CASE("Drawn parameters have exactly their mean and spread, and a file gives the same as a list") {
  const Simulation simulation = point_of(signed_doubling).simulation;
  RunningMean drawn;
  for (const double value : simulation.mismatch_and_noise.parameters.at(0)) drawn.add(value);
  CHECK_THAT(drawn.mean(), WithinRel(0.1, 1e-15));
  CHECK_THAT(std::sqrt(drawn.variance()), WithinRel(1e-4, 1e-12));

  const ScratchFolder folder;
  const auto [text, column] =
      GENERATE(table<std::string, std::string>({{"1\n2.5\n3\n4\n", ""},
                                                {"1, 2.5, 3, 4", ""},
                                                {"Values\r\nmu\r\n1\r\n\r\n2.5\r\n3\r\n4", ""},
                                                {"node;Mu\na;1\nb;2,5\nc;3\nd;4", ", column = 'mu'"}}));
  write_file("mu.csv", text);
  const SweepPoint point =
      point_of("unit = { model = 'doubling', parameters.mu = { file = 'mu.csv'" + column +
               " } }\n"
               "coupling.strength = 1\nnetwork = { generator = 'ring', nodes = 4 }");
  CHECK(point.simulation.mismatch_and_noise.parameters.at(0) == std::vector<double>{1, 2.5, 3, 4});
  CHECK(point.simulation.unit.parameters[0] == 2.625);
}

TEST_CASE("Doubling maps on a signed directed network have the error of the closed form") {
  const ScratchFolder folder;
  const Simulation simulation = point_of(signed_doubling).simulation;
  const DenseMatrix links = dense(*simulation.network);
  const Report report = run_scenario(signed_doubling);
  check_errors(report, 0, doubling_error(links, 0.25, simulation.mismatch_and_noise.parameters.at(0)), 1e-6);

  // Ω̃ is the largest such error over all directions of δμ, which lie on a sphere.
  double worst = 0;
  for (int k = 0; k < 1500; ++k) {
    const double z = (k + 0.5) / 1500;
    const std::complex<double> across = std::polar(std::sqrt(1 - z * z), 2.399963229728653 * k);
    const double x = across.real();
    const double y = across.imag();
    worst = std::max(worst, doubling_error(links, 0.25, {x + y + z, x - y - z, y - x - z, z - x - y}));
  }
  CHECK_THAT(report.number("0/predicted/worst_error"), WithinRel(1e-4 * worst, 2e-3));
  const double best = report.number("0/predicted/least_error_strength");
  const Report around =
      run_scenario(signed_doubling, {"sweep.coupling.strength=[" + std::to_string(0.99 * best) + "," +
                                     std::to_string(best) + "," + std::to_string(1.01 * best) + "]"});
  for (const std::size_t side : {0, 2})
    CHECK(around.number(at(side, "predicted/error_function")) > around.number("1/predicted/error_function"));
}

TEST_CASE("The error follows the paper's Figs. S1 and S2") {
  const ScratchFolder folder;
  const bool family = GENERATE(false, true);
  const Report report = run_scenario(example(family ? "two_parameter_family" : "error_function"));
  for (std::size_t point = 0; point < report.size(); ++point) {
    const auto setting = [&](const std::string& key) { return report.number(at(point, "settings/" + key)); };
    const std::complex<double> a = family ? std::complex(3 * setting("network.coefficients.c1"),
                                                         std::sqrt(3) * setting("network.coefficients.c2"))
                                          : 1.25 * setting("coupling.strength");
    const double expected = 1e-4 * std::abs((1.0 - a) / (2.0 * a - 1.0));
    check_errors(report, point, expected, 1e-6);
    CHECK_THAT(report.number(at(point, "predicted/worst_error")), WithinAbs(expected, 1e-12));
    if (!family) CHECK_THAT(report.number(at(point, "predicted/least_error_strength")), WithinAbs(0.8, 1e-6));
  }
}

TEST_CASE("Hubs synchronize unlike maps in one step, and a path does not") {
  const ScratchFolder folder;
  const Words one_step{"time.duration=1"};
  CHECK(run_scenario(example("hubs"), one_step).number("0/measured/final_error") < 1e-15);
  const Words on_circle{"time.duration=1", "coupling.wrap=true", "initial.independent=false",
                        "unit.parameters.mu.std=0.01"};
  CHECK(run_scenario(example("hubs"), on_circle).number("0/measured/final_error") < 1e-15);
  CHECK(run_scenario(example("hubs"),
                     {"network.generator=path", "network.nodes=5", "network.directed=true",
                      "coupling.strength=1", "unit.parameters.mu.std=1e-6", "coupling.wrap=true"})
            .number("0/measured/error") > 1e-6);

  const Report chain = run_scenario(example("fragile_chain"));
  CHECK(chain.text("0/predicted/stable") == "true");
  CHECK(chain.number("0/measured/synchronized_fraction") == 0);
  CHECK(chain.number("0/predicted/worst_error") >= chain.number("0/predicted/error"));
  CHECK(chain.text("0/verdict") == "inconclusive");
  CHECK_THAT(chain.text("0/notes"), mentions("Theory calls synchrony stable") &&
                                        mentions("does not synchronize") && mentions("chain"));
}

TEST_CASE("Plain differences on a circle burst at its jump") {
  const ScratchFolder folder;
  const Words three{"network.nodes=3",
                    "coupling.strength=0.8",
                    "unit.parameters.mu.std=1e-3",
                    "time.duration=100000",
                    "sweep.coupling.strength=[0.5333333333333333]",
                    "sweep.coupling.wrap=[true, false]"};
  const Report report = run_scenario(example("error_function"), three);
  check_errors(report, 0, 1e-3 / 3, 1e-6);
  CHECK(report.number("1/measured/error") > 3e-3);
  CHECK_THAT(report.text("1/notes"), mentions("coupling.wrap = false"));
}

TEST_CASE("The logistic map bubbles where its fixed point is unstable") {
  // The slope at x = 0 is 4, so errors are bounded only for |1 − a| < 1/4.
  const ScratchFolder folder;
  const Report report = run_scenario(example("bubbling"));
  CHECK(report.text("0/predicted/stable") == "true");
  CHECK(report.text("0/predicted/worst_error") == "null");
  CHECK_THAT(report.text("0/notes"), mentions("bubbling"));
  CHECK(report.number("1/predicted/worst_error") > report.number("1/measured/error"));
  CHECK(report.text("1/verdict") == "agrees");
}

TEST_CASE("Varying slopes give one worst error by modes and by matrices") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(example("bubbling"),
                   {"coupling.strength=0.42", "sweep.network.matrix=[[[0, 1], [1, 0]], [[0, 0], [2, 0]]]"});
  CHECK_THAT(report.number("1/predicted/worst_error"),
             WithinRel(report.number("0/predicted/worst_error"), 1e-9));
}

// validation/reference/mismatch.py computes this error.
TEST_CASE("Unlike Rossler units have the error of an independent integration") {
  const ScratchFolder folder;
  check_errors(run_scenario(example("mismatch")), 0, 2.28e-3, 0.05);
}

TEST_CASE("Noise leaves the error of its closed form, in flows and in maps") {
  const ScratchFolder folder;
  check_errors(run_scenario(example("noise")), 0, 0.1 * std::sqrt(7.0 / (16 * 2)), 0.03);
  // Each transverse mode of the map has the variance s² / (1 − 4 (1 − a)²).
  const Report map = run_scenario(example("error_function"), {"unit.parameters.mu=0.1", "unit.noise.x=1e-4",
                                                              "coupling.strength=0.6", "runs=8"});
  check_errors(map, 0, 1e-4 * std::sqrt(0.8 / 0.75), 0.02);
}

TEST_CASE(
    "Two Kuramoto oscillators lock exactly where their frequencies differ by less than twice the strength") {
  const ScratchFolder folder;
  const Report report = run_scenario(
      example("phase_locking"),
      {"sweep.coupling.strength=[0.05, 0.099, 0.101, 2]", "time.duration=100000", "time.sample=5"});
  for (std::size_t point = 0; point < 4; ++point) {
    const double pull = 2 * report.number(at(point, "settings/coupling.strength"));
    const double spread = report.number(at(point, "measured/frequency_spread"));
    if (pull < 0.2) {
      CHECK_THAT(spread, WithinAbs(std::sqrt(0.04 - pull * pull) / 2, 1e-4));
    } else {
      CHECK(spread == 0);
      CHECK_THAT(report.number(at(point, "measured/order_parameter")),
                 WithinAbs(std::cos(std::asin(0.2 / pull) / 2), 1e-7));
    }
  }
  check_errors(report, 3, 0.025, 1e-3);
}

TEST_CASE("A phase lag has a prediction only where all nodes have the same input") {
  const ScratchFolder folder;
  const Report report =
      run_scenario(example("basin"), {"runs=1", "initial.independent=false", "network.nodes=4",
                                      "coupling.link.theta=sin(theta_j - theta_i - 0.5)",
                                      "sweep.network.generator=['ring', 'path']"});
  CHECK_THAT(report.number("0/measured/exponent"), WithinAbs(-2 * std::cos(0.5), 1e-3));
  CHECK(report.text("0/verdict") == "agrees");
  CHECK(report.text("1/verdict") == "no prediction");
  CHECK_THAT(report.text("1/notes"), mentions("no synchronous state"));
}

TEST_CASE("Random starts estimate the basin of synchrony") {
  // Each unit falls into one of two wells, and weak coupling cannot pull it out: all three agree one time in
  // four.
  const ScratchFolder folder;
  const Report report = run_scenario(
      "runs = 400\nunit.equations = \"x' = x - x^3\"\ninitial = { independent = true, box.x = [-1, 1] }\n"
      "coupling = { strength = 1e-4, signal = 'x' }\nnetwork = { generator = 'complete', nodes = 3 "
      "}\ntime.duration = 40\nmeasure.prediction = false");
  const double low = report.number("0/measured/synchronized_fraction_low");
  const double high = report.number("0/measured/synchronized_fraction_high");
  CHECK_THAT(report.number("0/measured/synchronized_fraction"), WithinAbs(0.25, 0.065));
  // Wilson's ends are where the observed share lies 1.96 standard deviations away.
  for (const double end : {low, high}) {
    CHECK_THAT(std::abs(report.number("0/measured/synchronized_fraction") - end),
               WithinRel(1.96 * std::sqrt(end * (1 - end) / 400), 1e-4));
  }
  CHECK(low < high);
}

TEST_CASE("A wrong prediction of the error disagrees, unless it could not be tested") {
  const Measured measured{.error = 1e-3,
                          .error_se = 1e-6,
                          .peak_gain = 10,
                          .synchronized_fraction = 1,
                          .first_error = 1e-4,
                          .size = 1};
  CHECK(judge_error(measured, {1.005e-3, 1e-6}, -1, 400, 1).verdict == Verdict::agrees);
  CHECK(judge_error(measured, {1.1e-3, 1e-6}, -1, 400, 1).verdict == Verdict::disagrees);
  CHECK(judge_error(measured, {1.1e-3, 1e-6}, -0.001, 400, 1).verdict == Verdict::inconclusive);
  CHECK(judge_error(measured, {1.1e-3, 1e-6}, -1, 400, 0.01).verdict == Verdict::inconclusive);
  CHECK(weigh_together({Verdict::inconclusive, "A."}, {Verdict::disagrees, "B."}).verdict ==
        Verdict::disagrees);
  CHECK(weigh_together({Verdict::disagrees, "A."}, {Verdict::agrees}).verdict == Verdict::disagrees);
}

}  // namespace syncscape
