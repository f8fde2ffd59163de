// Times the engine against hand-written Odeint programs, on the same networks, starts and steps. syncscape's
// time includes its set-up and its sampling of the error, which the baseline does not do. An argument picks
// the rows whose names contain it.
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <sstream>

#include "app/cli/commands.hpp"
#include "app/scenario/plan.hpp"
#include "sim/runs/batch.hpp"
#include "sim/runs/synchronous_state.hpp"
#include "support/random.hpp"
#include "tests/benchmarks/baseline.hpp"
#include "validation/master_stability.hpp"

namespace syncscape {
namespace {

struct Workload {
  std::size_t runs;
  std::size_t nodes;
  std::size_t inputs;
  double duration;
};

Network fixed_input_network(const Workload& work) {
  RandomStream random(1, Purpose::network);
  std::vector<Link> links;
  std::vector<Node> taken_by(work.nodes, UINT32_MAX);
  for (Node target = 0; target < work.nodes; ++target) {
    taken_by[target] = target;
    while (links.size() < (target + 1) * work.inputs) {
      const auto source = static_cast<Node>(random.below(work.nodes));
      if (std::exchange(taken_by[source], target) != target) links.push_back({source, target});
    }
  }
  return make_network(work.nodes, links);
}

Unit rossler() { return make_plan(load_subject("rossler", {}), {Command::msf}).points[0].simulation.unit; }

/// A sweep of the strength.
std::vector<Simulation> simulations_for(const Workload& work) {
  Simulation first{.unit = rossler(),
                   .network = std::make_shared<const Network>(fixed_input_network(work)),
                   .stepping = {.method = find_method("rk4"), .step = 0.01},
                   .sampling = {work.duration, 0.2}};
  RandomStream random(1, Purpose::offset);
  first.initial.state.resize(3 * work.nodes);
  for (double& value : first.initial.state) value = 1 + random.uniform();
  std::vector<Simulation> all(work.runs, first);
  for (std::size_t k = 0; k < work.runs; ++k)
    all[k].strength =
        (0.5 + 1.5 * static_cast<double>(k) / static_cast<double>(work.runs)) / mean_input(*first.network);
  return all;
}

/// Returns σ_x at the end.
double run_baseline(const Simulation& simulation) {
  std::vector<double> state = simulation.initial.state;
  const double step = simulation.stepping.step;
  baseline_rossler(*simulation.network, simulation.strength, step,
                   std::llround(simulation.sampling.duration / step), state);
  const auto nodes = static_cast<double>(simulation.network->nodes());
  std::array<double, 3> mean{};
  for (std::size_t i = 0; i < state.size(); ++i) mean[i % 3] += state[i] / nodes;
  double variance = 0;
  for (std::size_t i = 0; i < state.size(); ++i) variance += std::pow(state[i] - mean[i % 3], 2) / nodes;
  return std::sqrt(variance);
}

std::vector<double> run_engine(std::span<const Simulation> simulations) {
  std::vector<double> errors;
  while (!simulations.empty()) {
    std::vector<Run> runs(
        batch_size(simulations.size(), run_size(*simulations[0].unit.model, *simulations[0].network), 1));
    for (std::size_t k = 0; k < runs.size(); ++k) runs[k] = {&simulations[k], 0};
    simulations = simulations.subspan(runs.size());
    std::ranges::transform(simulate_batch(runs), std::back_inserter(errors), &RunSummary::final_error);
  }
  return errors;
}

class Benchmark {
 public:
  explicit Benchmark(std::string filter) : filter_(std::move(filter)) {}

  void simulation(const Workload& work, int turns) {
    if (!begin(fmt::format("{} runs, {} x {}", work.runs, work.nodes, work.inputs))) return;
    const std::vector<Simulation> simulations = simulations_for(work);
    std::vector<double> expected(work.runs);
    std::vector<double> errors;
    race(
        turns, [&] { std::ranges::transform(simulations, expected.begin(), run_baseline); },
        [&] { errors = run_engine(simulations); });
    require(std::ranges::equal(expected, errors,
                               [](double a, double b) { return std::abs(a - b) <= 1e-6 * a + 1e-11; }));
  }

  void master_stability() {
    if (!begin("master stability, 64 x 64")) return;
    std::vector<std::complex<double>> grid;
    for (const double real : spaced_values(0, 6, 64, false)) {
      for (const double imaginary : spaced_values(0, 3, 64, false)) grid.emplace_back(real, imaginary);
    }
    const Unit unit = rossler();
    const Averaging averaging{.time = 500};
    const auto orbit = lone_orbit(unit, {1, 1}, 1);
    std::vector<double> expected(grid.size());
    std::vector<Exponent> values;
    race(
        5,
        [&] {
          for (std::size_t k = 0; k < grid.size(); ++k) {
            expected[k] = baseline_master_stability(grid[k], {orbit[0][0], orbit[1][0], orbit[2][0]},
                                                    averaging.time, averaging.tolerance);
          }
        },
        [&] { values = MasterStability(unit, averaging, 1)(grid); });
    // The two follow different stretches of the attractor.
    RunningMean difference;
    for (std::size_t k = 0; k < grid.size(); ++k) difference.add(std::abs(values[k].value - expected[k]));
    require(difference.mean() < 0.02);
  }

  /// The whole command, with one thread as the baseline.
  void threads() {
    if (!begin("2 threads against 1")) return;
    const std::string result =
        std::filesystem::temp_directory_path() / fmt::format("syncscape-{}.h5", getpid());
    const auto run = [&](const char* count) {
      std::vector<std::string> arguments{"run", "rossler", "--json",    "--overwrite",
                                         "-o",  result,    "--threads", count};
      for (const char* setting : {"network={generator='random', nodes=100, links=1000, directed=true}",
                                  "time.method=rk4", "sweep.coupling.strength={from=0.5, to=2, count=256}",
                                  "output.error=false", "measure={exponent=false, prediction=false}"}) {
        arguments.insert(arguments.end(), {"--set", setting});
      }
      std::ostringstream out;
      require(run_command_line(arguments, {out, out}) == 0);
      return out.str();
    };
    std::string alone;
    std::string shared;
    race(3, [&] { alone = run("1"); }, [&] { shared = run("2"); });
    require(alone == shared);
    std::filesystem::remove(result);
  }

  bool all_agreed() const { return all_agreed_; }

 private:
  bool begin(const std::string& name) {
    const std::string row = fmt::format("{:<28}{:<20}", name, kernels().name);
    if (row.find(filter_) == std::string::npos) return false;
    fmt::print("{}", row);
    return true;
  }

  /// The best of several turns each, taken alternately.
  static void race(int turns, const std::function<void()>& baseline, const std::function<void()>& ours) {
    std::array<double, 2> best{infinity, infinity};
    for (int turn = 0; turn < 2 * turns; ++turn) {
      const auto start = std::chrono::steady_clock::now();
      (turn % 2 == 0 ? baseline : ours)();
      best[turn % 2] = std::min(
          best[turn % 2], std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    fmt::print("{:>10.4f} {:>12.4f} {:>9.2f}\n", best[0], best[1], best[0] / best[1]);
  }

  void require(bool agreed) {
    if (!agreed) fmt::print("The two programs gave different results.\n");
    all_agreed_ = all_agreed_ && agreed;
  }

  std::string filter_;
  bool all_agreed_ = true;
};

}  // namespace
}  // namespace syncscape

int main(int count, char** arguments) {
  using namespace syncscape;
  Benchmark benchmark(count > 1 ? arguments[1] : "");
  fmt::print("{:<28}{:<20}baseline/s  syncscape/s  speed-up\n", "work", "vectors");
  for (const Kernels* kernels : available_kernels()) {
    const WorkConditions conditions{.instruction_set = find_instruction_set(kernels->name)};
    const WorkScope scope(conditions);
    for (const Workload& work :
         {Workload{256, 10, 3, 10}, Workload{64, 100, 10, 4}, Workload{16, 1000, 10, 2}})
      benchmark.simulation(work, 25);
  }
  benchmark.simulation({1, 1000, 10, 20}, 25);
  benchmark.simulation({1, 100'000, 10, 2}, 3);
  benchmark.simulation({1, 1000, 999, 4}, 3);
  benchmark.master_stability();
  benchmark.threads();
  return benchmark.all_agreed() ? 0 : 1;
}
