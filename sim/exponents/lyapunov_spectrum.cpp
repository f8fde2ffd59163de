#include "sim/exponents/lyapunov_spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "sim/exponents/block_average.hpp"
#include "sim/exponents/block_samples.hpp"
#include "sim/exponents/nearby_orbits.hpp"
#include "sim/exponents/spectrum_run.hpp"

namespace syncscape {
namespace {

/// Whether the exponents, in falling order, leave room for that of the flow's own direction. That one is 0,
/// give or take `speed_change`, the rate at which the flow's speed has grown over the average.
bool has_room_for_zero(std::span<const Exponent> exponents, bool is_full, double speed_change,
                       const Averaging& averaging) {
  const auto is_zero = [&](const Exponent& exponent) {
    return !(std::abs(exponent.value) >
             4 * exponent.se + 2 * averaging.resolution() + std::abs(speed_change));
  };
  return std::ranges::any_of(exponents, is_zero) || (!is_full && exponents.back().value > 0);
}

}  // namespace

void hear_divergence(std::span<Exponent> exponents, double excess, const Averaging& averaging) {
  double total = 0;
  double largest_se = 0;
  for (const Exponent& exponent : exponents) {
    total += std::abs(exponent.value);
    largest_se = std::max(largest_se, exponent.se);
  }
  if (std::isnan(excess) || !std::isfinite(total)) return;
  const double harmless = largest_se + averaging.resolution() + 100 * averaging.tolerance * total;
  for (Exponent& exponent : exponents) exponent.hear(Witness::divergence, std::abs(excess) <= harmless);
}

Averages average_spectrum(const Simulation& simulation, std::size_t count, const Averaging& averaging,
                          const Attempt& attempt, int threads, const ProgressReport& progress,
                          Checkpointer checkpointer) {
  const FlushSubnormals flush;
  const Model& model = *simulation.unit.model;
  Simulation quiet = simulation;
  quiet.mismatch_and_noise.noise.clear();
  if (!quiet.network) quiet.initial = {.spread = 0};
  quiet.stepping = {.tolerance = averaging.tolerance / 10, .max_step = averaging.max_step};
  const Layout base{model.dimension(), quiet.network ? quiet.network->nodes() : 1, 1};
  BatchStart batch = start_batch(std::array{Run{&quiet, 0}}, base);
  if (batch.failures[0]) return {std::vector<Exponent>(count, {.orbit_failure = batch.failures[0]})};
  if (!attempt.start.empty()) write_lane(base, 0, attempt.start, batch.start.state);

  // The frame aligns for at least as long as an orbit takes to settle, however short the average is.
  const double alignment = std::max({averaging.alignment(), quiet.unit.transient, model.is_map ? 50.0 : 0.0});
  const std::vector<double> ends = block_ends(attempt.alignment_end(alignment), averaging.time, model.is_map);
  batch.start.time = attempt.origin;
  batch.start.end = ends.back();
  SpectrumRun run(quiet, count, std::move(batch.start), threads);

  BlockSamples samples(ends, count, model.is_map);
  const auto log_size = [&](std::size_t k) { return run.log_growth()[k]; };
  double first_log_speed = 0;
  ProgressMeter meter(progress);
  const auto fields = [&](Archive& io) { io(run, samples, first_log_speed); };
  checkpointer.restore(fields);
  for (const double end : std::span(ends).subspan(samples.blocks())) {
    while (run.advance(end)) {
      if (!run.is_averaging() && run.time() >= samples.first_time()) {
        run.start_average();
        first_log_speed = run.log_speed();
      }
      samples.offer(run.time(), log_size);
      meter.reach(run.time() / ends.back());
      checkpointer.offer(fields);
    }
    samples.finish_block(log_size);
  }
  meter.reach(1);

  Exponent blank{.obstacle = run.obstacle()};
  if (blank.obstacle == Obstacle::none) blank.orbit_failure = run.failure();
  if (blank.obstacle != Obstacle::none) blank.hear(Witness::zero_exponent, false);
  std::vector<Exponent> exponents(count, blank);
  if (blank.orbit_failure || blank.obstacle != Obstacle::none) return {exponents};
  const std::size_t unknowns = base.components * base.nodes;
  for (std::size_t k = 0; k < count; ++k) {
    exponents[k] = samples.growth(k, averaging.tolerance);
    hear_stationarity(exponents[k], samples.times(), samples.log_sizes(k), averaging, unknowns);
  }
  std::ranges::stable_sort(exponents, std::greater(), &Exponent::value);
  hear_divergence(exponents, run.excess_growth(), averaging);
  if (!model.is_map && (run.is_driven() || run.last_move() > ends[ends.size() / 2])) {
    const double speed_change = (run.log_speed() - first_log_speed) / averaging.time;
    exponents[0].hear(
        Witness::zero_exponent,
        run.is_driven() || has_room_for_zero(exponents, count == unknowns, speed_change, averaging));
  }
  return {exponents, ends.back(), run.state(), {run.weights().begin(), run.weights().end()}};
}

std::vector<Exponent> lyapunov_spectrum(const Simulation& simulation, std::size_t count,
                                        const Averaging& averaging, int threads,
                                        const ProgressReport& progress, Checkpointer checkpointer) {
  RetryPlan plan{
      .count = count, .averaging = averaging, .is_map = simulation.unit.model->is_map, .is_joint = true};
  plan.average = [&](const Attempt& attempt, std::span<const std::size_t> /*numbers*/, Checkpointer piece) {
    return average_spectrum(simulation, count, attempt.tightened(plan.averaging), attempt, threads,
                            attempt.is_first() ? progress : ProgressReport(), std::move(piece));
  };
  plan.from_nearby_orbits = [&](std::size_t number, const Averages& from, const Averaging& stretch) {
    return number == 0 && !simulation.network ? parting_rate(simulation.unit, 0, from, stretch) : Exponent{};
  };
  return average_with_retries(plan, std::move(checkpointer));
}

}  // namespace syncscape
