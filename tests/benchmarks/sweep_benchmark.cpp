// Times sweeps of the coupling strength against the baseline, on the same networks, starts, steps and
// threads. syncscape's time includes its start-up and its sampling of the error, which the baseline does not
// do.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "app/study/study.hpp"
#include "support/random.hpp"
#include "tests/benchmarks/baseline.hpp"

namespace syncscape {
namespace {

struct Workload {
  std::size_t strengths;
  std::size_t nodes;
  std::size_t inputs;
  double duration;
};

Network fixed_input_network(const Workload& work) {
  RandomStream random(1, Purpose::network);
  std::vector<Link> links;
  for (Node target = 0; target < work.nodes; ++target) {
    std::vector<Node> sources{target};
    while (sources.size() <= work.inputs) {
      const auto source = static_cast<Node>(random.below(work.nodes));
      if (std::ranges::count(sources, source) > 0) continue;
      sources.push_back(source);
      links.push_back({source, target});
    }
  }
  return make_network(work.nodes, links);
}

Plan plan_for(const Workload& work) {
  const std::string text = fmt::format(R"(
unit.model = "rossler"
network = {{ generator = "ring", nodes = 3 }}
time = {{ method = "rk4", step = 0.01, duration = {} }}
measure = {{ exponent = false, prediction = false }}
sweep."coupling.strength" = {{ from = 0.5, to = {}, count = {} }})",
                                       work.duration, work.strengths > 1 ? 2 : 0.5, work.strengths);
  Plan plan = make_plan(parse_scenario(text, "benchmark"), Needs::everything);
  const auto network = std::make_shared<const Network>(fixed_input_network(work));
  RandomStream random(1, Purpose::offset);
  std::vector<double> start(3 * work.nodes);
  for (double& value : start) value = 1 + random.uniform();
  for (Point& point : plan.points) {
    point.simulation.network = network;
    point.simulation.strength = point.strength / mean_input(*network);
    point.simulation.initial.state = start;
  }
  return plan;
}

/// Returns σ_x at the end of each run.
std::vector<double> run_baseline(const Plan& plan, int threads) {
  std::vector<double> errors(plan.points.size());
  run_tasks(errors.size(), threads, [&](std::size_t point) {
    const Simulation& simulation = plan.points[point].simulation;
    std::vector<double> state = simulation.initial.state;
    const double step = simulation.stepping.step;
    baseline_rossler(*simulation.network, simulation.strength, step,
                     std::llround(simulation.sampling.duration / step), state);
    const auto nodes = static_cast<double>(simulation.network->nodes());
    std::array<double, 3> mean{};
    for (std::size_t i = 0; i < state.size(); ++i) mean[i % 3] += state[i] / nodes;
    for (std::size_t i = 0; i < state.size(); ++i)
      errors[point] += std::pow(state[i] - mean[i % 3], 2) / nodes;
    errors[point] = std::sqrt(errors[point]);
  });
  return errors;
}

double seconds_for(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The best of several turns each, taken alternately. False if the two programs differ in their results.
bool compare(const Workload& work, int threads) {
  const Plan plan = plan_for(work);
  std::vector<double> expected;
  std::vector<PointResult> results;
  double baseline = infinity;
  double ours = infinity;
  for (int turn = 0; turn < 25; ++turn) {
    baseline = std::min(baseline, seconds_for([&] { expected = run_baseline(plan, threads); }));
    ours = std::min(ours, seconds_for([&] { results = run_study(plan, {}, threads, {}); }));
  }
  fmt::print("{:>9} {:>7} {:>7} {:>8} {:>9} {:>11.3f} {:>12.3f} {:>8.2f}\n", work.strengths, work.nodes,
             work.inputs, threads, kernels().name, baseline, ours, baseline / ours);
  return std::ranges::equal(expected, results, [](double error, const PointResult& result) {
    return std::abs(result.measured.final_error - error) <= 1e-6 * error + 1e-11;
  });
}

}  // namespace
}  // namespace syncscape

int main() {
  using namespace syncscape;
  fmt::print("strengths   nodes  inputs  threads   vectors  baseline/s  syncscape/s  speed-up\n");
  bool same = true;
  const Workload headline{64, 100, 10, 4};
  for (const Kernels* kernels : available_kernels()) {
    use_kernels(*kernels);
    same = compare(headline, 1) && same;
  }
  use_kernels(*available_kernels().front());
  same = compare(headline, 2) && same;
  for (const Workload& work :
       {Workload{256, 10, 3, 10}, Workload{16, 1000, 10, 2}, Workload{1, 1000, 10, 10}}) {
    same = compare(work, 1) && same;
  }
  if (!same) fmt::print("The two programs gave different results.\n");
  return same ? 0 : 1;
}
