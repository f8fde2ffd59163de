#include "sim/stepping/start.hpp"

#include <algorithm>

#include "support/random.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

bool starts_on_attractor(const Run& run) {
  return run.simulation->initial.state.empty() && !run.simulation->initial.independent;
}

std::array<std::uint64_t, max_lanes> dither_keys(std::span<const Run> runs, std::uint64_t stage) {
  std::array<std::uint64_t, max_lanes> keys{};
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    keys[lane] = RandomStream(runs[lane].simulation->seed, Purpose::dither, runs[lane].index, stage).bits();
  }
  return keys;
}

void set_means(std::span<const Run> runs, VectorField& field) {
  for (std::size_t i = 0; i < max_lanes; ++i) {
    const Simulation& simulation = *runs[std::min(i % field.layout().lanes, runs.size() - 1)].simulation;
    for (std::size_t k = 0; k < simulation.unit.parameters.size(); ++k) {
      field.parameter(k)[i] = simulation.unit.parameters[k];
    }
    field.strength()[i] = simulation.strength;
  }
}

/// One point of the attractor for each run.
std::vector<std::vector<double>> settle(std::span<const Run> runs, std::span<Failure> failures) {
  const Simulation& first = *runs[0].simulation;
  const Layout layout{first.unit.model->dimension(), 1, lanes_for(runs.size())};
  VectorField field(*first.unit.model, nullptr, layout);
  set_means(runs, field);
  StepperStart start{layout.buffer(), -first.unit.transient, 0, runs.size(), dither_keys(runs, 0)};
  std::vector<std::vector<double>> points;
  for (const Run& run : runs) {
    points.push_back(point_in_box(run.simulation->unit, run.simulation->seed, run.index, 0));
    write_lane(layout, points.size() - 1, points.back(), start.state);
  }
  const auto stepper = make_stepper(first.unit, first.stepping, field, std::move(start));
  while (stepper->advance(0)) throw_if_stopped();
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    read_lane(layout, lane, stepper->state(), points[lane]);
    if (starts_on_attractor(runs[lane])) failures[lane] = stepper->failure(lane);
  }
  return points;
}

double offset_spread(const Simulation& simulation, std::size_t variable, double value) {
  if (simulation.initial.fitted_spreads.empty()) return simulation.initial.spread;
  const VariableScale& scale = simulation.scales[variable];
  const double share_left = scale.size_at(value) / scale.size;
  const double spread = simulation.initial.fitted_spreads[variable] * (share_left < 1e-3 ? share_left : 1);
  // A value far above the usual size, as of a phase that has run on, must not round the offsets away.
  return std::max(spread, 0x1p-36 * std::abs(value));
}

/// If an offset would carry a variable across 0, all move together until the furthest one is 0. That keeps
/// the differences between the nodes.
double shift_to_keep_sign(double value, std::span<const double> offsets) {
  const double furthest = value > 0 ? std::ranges::min(offsets) : std::ranges::max(offsets);
  return value != 0 && (value + furthest) / value <= 0 ? -furthest : 0;
}

std::vector<double> start_near(const Run& run, std::size_t nodes, std::span<const double> point) {
  const Simulation& simulation = *run.simulation;
  std::vector<std::vector<double>> offsets(point.size());
  for (std::size_t node = 0; node < nodes; ++node) {
    RandomStream random(simulation.seed, Purpose::offset, run.index, node);
    for (std::size_t k = 0; k < point.size(); ++k)
      offsets[k].push_back(offset_spread(simulation, k, point[k]) * random.normal());
  }
  std::vector<double> state(nodes * point.size());
  for (std::size_t k = 0; k < point.size(); ++k) {
    const bool keeps_sign = !simulation.scales.empty() && simulation.scales[k].keeps_sign;
    const double shift = keeps_sign ? shift_to_keep_sign(point[k], offsets[k]) : 0;
    for (std::size_t node = 0; node < nodes; ++node)
      state[node * point.size() + k] = point[k] + (offsets[k][node] + shift);
  }
  return state;
}

std::vector<double> start_state(const Run& run, std::size_t nodes, std::span<const double> attractor_point) {
  const Simulation& simulation = *run.simulation;
  if (!simulation.initial.state.empty()) return simulation.initial.state;
  if (!simulation.initial.independent) return start_near(run, nodes, attractor_point);
  std::vector<double> state;
  for (std::size_t node = 0; node < nodes; ++node)
    std::ranges::copy(point_in_box(simulation.unit, simulation.seed, run.index, node),
                      std::back_inserter(state));
  return state;
}

}  // namespace

std::vector<double> point_in_box(const Unit& unit, std::uint64_t seed, std::uint64_t run,
                                 std::uint64_t node) {
  RandomStream random(seed, Purpose::start, run, node);
  std::vector<double> point;
  point.reserve(unit.box.size());
  for (const auto [low, high] : unit.box) point.push_back(low + (high - low) * random.uniform());
  return point;
}

void start_at(std::span<const double> point, Unit& unit) {
  std::ranges::transform(point, unit.box.begin(), [](double value) { return std::array{value, value}; });
}

void set_lanes(std::span<const Run> runs, VectorField& field) {
  set_means(runs, field);
  const Layout layout{1, field.layout().nodes, field.layout().lanes};
  for (std::size_t k = 0; k < runs[0].simulation->unit.parameters.size(); ++k) {
    const auto varies = [&](const Run& run) {
      return run.simulation->mismatch_and_noise.parameters.contains(k);
    };
    if (std::ranges::none_of(runs, varies)) continue;
    Buffer values = layout.buffer();
    for (std::size_t lane = 0; lane < runs.size(); ++lane) {
      const Simulation& simulation = *runs[lane].simulation;
      write_lane(layout, lane,
                 varies(runs[lane]) ? simulation.mismatch_and_noise.parameters.at(k)
                                    : std::vector(layout.nodes, simulation.unit.parameters[k]),
                 values);
    }
    field.set_node_parameter(k, values);
  }
}

NoiseSource noise_of(const Run& run) {
  const MismatchAndNoise& forcing = run.simulation->mismatch_and_noise;
  return {forcing.noise, run.simulation->seed, run.index, forcing.noise_root};
}

BatchStart start_batch(std::span<const Run> runs, const Layout& layout) {
  BatchStart batch{
      {layout.buffer(), 0, runs[0].simulation->sampling.duration, runs.size(), dither_keys(runs, 1)}};
  std::vector<std::vector<double>> points(runs.size());
  if (std::ranges::any_of(runs, starts_on_attractor)) points = settle(runs, batch.failures);
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    write_lane(layout, lane, start_state(runs[lane], layout.nodes, points[lane]), batch.start.state);
    batch.start.noise.push_back(noise_of(runs[lane]));
  }
  return batch;
}

}  // namespace syncscape
