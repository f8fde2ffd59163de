#include "sim/runs/synchronous_state.hpp"

#include <cmath>
#include <numeric>

#include "models/traits.hpp"
#include "models/variational.hpp"
#include "networks/components.hpp"
#include "sim/runs/batch.hpp"
#include "sim/stepping/start.hpp"

namespace syncscape {
namespace {

/// The root's start, moved a little towards the others that drive the network. The root alone may rest on an
/// unstable point, and so may their mean.
std::vector<double> leading_start(const Simulation& simulation) {
  const Model& model = *simulation.unit.model;
  const std::vector<Node> leaders = strong_components(*simulation.network).list.front().nodes;
  const Node root = root_node(*simulation.network);
  std::vector<double> point(model.dimension());
  for (std::size_t k = 0; k < point.size(); ++k) {
    const double own = simulation.initial.state[root * point.size() + k];
    RunningMean pull;
    for (const Node node : leaders) {
      const double difference = simulation.initial.state[node * point.size() + k] - own;
      pull.add(model.period(k) > 0 ? std::remainder(difference, model.period(k)) : difference);
    }
    point[k] = own + 1e-3 * pull.mean();
  }
  return point;
}

}  // namespace

std::optional<Unit> synchronous_unit(const Simulation& simulation) {
  Unit unit = simulation.unit;
  if (!simulation.initial.state.empty()) {
    start_at(leading_start(simulation), unit);
    unit.transient = 0;
  }
  std::vector<double> shared = unit.parameters;
  for (const std::size_t parameter : simulation.mismatch_and_noise.varied()) shared[parameter] = not_a_number;
  if (simulation.strength == 0 || links_vanish(*unit.model, shared)) return unit;
  const Network& network = *simulation.network;
  const double mean = mean_input(network);
  for (std::size_t node = 0; node < network.nodes(); ++node) {
    const auto weights = network.weights_of(node);
    const double size = std::accumulate(weights.begin(), weights.end(), 0.0,
                                        [](double sum, double weight) { return sum + std::abs(weight); });
    if (std::abs(std::accumulate(weights.begin(), weights.end(), 0.0) - mean) > 1e-12 * size)
      return std::nullopt;
  }
  unit.model = std::make_shared<Model>(with_own_pull(*unit.model, simulation.strength * mean));
  return unit;
}

std::vector<std::vector<double>> lone_orbit(const Unit& unit, const Sampling& sampling, std::uint64_t seed) {
  const Simulation lone{.unit = unit,
                        .network = std::make_shared<Network>(make_network(1, {})),
                        .initial = {.spread = 0},
                        .stepping = {.tolerance = 1e-7},
                        .sampling = sampling,
                        .seed = seed,
                        .confirms_divergence = false};
  std::vector<std::vector<double>> values(unit.model->dimension());
  const SampleSink sink{.state = [&](std::size_t /*run*/, std::span<const double> state) {
    for (std::size_t k = 0; k < state.size(); ++k) values[k].push_back(state[k]);
  }};
  if (simulate_batch(std::array{Run{&lone, 0}}, sink)[0].failure) values.clear();
  return values;
}

}  // namespace syncscape
