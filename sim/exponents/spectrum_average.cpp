#include "sim/exponents/spectrum_average.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/variational.hpp"
#include "sim/exponents/block_average.hpp"
#include "sim/exponents/block_samples.hpp"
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

/// A run from its start to the end of its last block.
class SpectrumAverage {
 public:
  /// All of these must outlive it.
  SpectrumAverage(const Simulation& simulation, std::size_t count, const SpectrumRun::Shared& shared,
                  std::size_t lane, std::span<const double> ends, int threads)
      : run_(simulation, count, shared, lane, threads),
        ends_(ends),
        is_map_(simulation.unit.model->is_map),
        unknowns_(simulation.unit.model->dimension() * shared.field.layout().nodes),
        samples_(ends, count, is_map_) {}

  /// Ends what is over, and gives the time that the run must reach next; −∞ if there is none.
  double prepare_attempt() {
    while (samples_.blocks() < ends_.size() && !run_.can_reach(ends_[samples_.blocks()]))
      samples_.finish_block([&](std::size_t k) { return run_.log_growth()[k]; });
    if (samples_.blocks() == ends_.size()) return -infinity;
    run_.before_attempt();
    return ends_[samples_.blocks()];
  }

  void follow_attempt() {
    if (!run_.after_attempt(ends_[samples_.blocks()])) return;
    if (!run_.is_averaging() && run_.time() >= samples_.first_time()) {
      run_.start_average();
      first_log_speed_ = run_.log_speed();
    }
    samples_.offer(run_.time(), [&](std::size_t k) { return run_.log_growth()[k]; });
  }

  Averages result(const Averaging& averaging) {
    Exponent blank{.obstacle = run_.obstacle()};
    if (blank.obstacle == Obstacle::none) blank.orbit_failure = run_.failure();
    if (blank.obstacle != Obstacle::none) blank.hear(Witness::zero_exponent, false);
    std::vector<Exponent> exponents(run_.log_growth().size(), blank);
    if (blank.orbit_failure || blank.obstacle != Obstacle::none) return {exponents};
    for (std::size_t k = 0; k < exponents.size(); ++k) {
      exponents[k] = samples_.growth(k, averaging.tolerance);
      hear_stationarity(exponents[k], samples_.times(), samples_.log_sizes(k), averaging, unknowns_);
    }
    std::ranges::stable_sort(exponents, std::greater(), &Exponent::value);
    hear_divergence(exponents, run_.excess_growth(), averaging);
    if (!is_map_ && (run_.is_driven() || run_.last_move() > ends_[ends_.size() / 2])) {
      const double speed_change = (run_.log_speed() - first_log_speed_) / averaging.time;
      exponents[0].hear(Witness::zero_exponent,
                        run_.is_driven() || has_room_for_zero(exponents, exponents.size() == unknowns_,
                                                              speed_change, averaging));
    }
    return {exponents, ends_.back(), run_.state(), {run_.weights().begin(), run_.weights().end()}};
  }

  void archive(Archive& io) { io(run_, samples_, first_log_speed_); }

 private:
  SpectrumRun run_;
  std::span<const double> ends_;
  bool is_map_;
  std::size_t unknowns_;
  BlockSamples samples_;
  double first_log_speed_ = 0;
};

/// ε̄ Σ_j A_ij, in every lane.
Buffer scaled_inputs(const Simulation& simulation, const Layout& layout) {
  Buffer inputs = Layout{1, layout.nodes, layout.lanes}.buffer();
  for (std::size_t node = 0; simulation.network && node < layout.nodes; ++node) {
    const auto weights = simulation.network->weights_of(node);
    std::fill_n(&inputs[node * layout.lanes], layout.lanes,
                simulation.strength * std::accumulate(weights.begin(), weights.end(), 0.0));
  }
  return inputs;
}

/// A subject as it is run.
struct SpectrumStart {
  std::size_t number;
  Simulation simulation;
  Averaging averaging;
  std::vector<double> state;
  std::uint64_t dither_key = 0;
};

/// Steps the runs side by side, until each has ended.
std::vector<Averages> follow_spectra(std::span<const SpectrumStart> starts, std::size_t count,
                                     const Attempt& attempt, int threads, const ProgressReport& progress,
                                     Checkpointer checkpointer) {
  const Simulation& first = starts[0].simulation;
  const Model& unit = *first.unit.model;
  const std::size_t nodes = first.network ? first.network->nodes() : 1;
  const Model model = unit.is_map ? with_tangents(unit, count)
                                  : with_witnesses(unit, count, count == unit.dimension() * nodes);
  const Layout layout{model.dimension(), nodes, lanes_for_lone(starts.size())};
  VectorField field(model, first.network.get(), layout, threads);
  std::vector<Run> runs;
  for (const SpectrumStart& start : starts) runs.push_back({&start.simulation, 0});
  set_lanes(runs, field);
  if (model.parameters.size() > unit.parameters.size())
    field.set_node_parameter(unit.parameters.size(), scaled_inputs(first, layout));

  // The frame aligns for at least as long as an orbit takes to settle, however short the average is.
  const Averaging& averaging = starts[0].averaging;
  const double alignment = std::max({averaging.alignment(), first.unit.transient, unit.is_map ? 50.0 : 0.0});
  const std::vector<double> ends = block_ends(attempt.alignment_end(alignment), averaging.time, unit.is_map);
  // The witnesses must not change the steps that they judge.
  Buffer allowance = layout.buffer();
  std::fill(&allowance[(count + 1) * unit.dimension() * layout.stride()], &allowance[layout.size()],
            infinity);
  StepperStart start{.state = layout.buffer(),
                     .time = attempt.origin,
                     .end = ends.back(),
                     .runs = starts.size(),
                     .allowance = &allowance,
                     .orbit_variables = unit.dimension()};
  for (std::size_t lane = 0; lane < starts.size(); ++lane) {
    write_lane({unit.dimension(), nodes, layout.lanes}, lane, starts[lane].state, start.state);
    start.dither_keys[lane] = starts[lane].dither_key;
  }
  const auto stepper = make_stepper(first.unit, first.stepping, field, std::move(start));
  std::vector<std::unique_ptr<SpectrumAverage>> averages;
  for (const SpectrumStart& own : starts)
    averages.push_back(std::make_unique<SpectrumAverage>(own.simulation, count,
                                                         SpectrumRun::Shared{field, *stepper, allowance},
                                                         averages.size(), ends, threads));
  const auto archive_run = [&](Archive& io, std::size_t lane) {
    stepper->archive_lane(io, lane);
    LaneArchive{io, layout, lane}(allowance);
    io(*averages[lane]);
  };
  std::string of_straggler;
  const auto fields = [&](Archive& io) {
    for (std::size_t lane = 0; lane < starts.size(); ++lane) archive_run(io, lane);
    if (starts.size() > 1) io(of_straggler);
  };
  checkpointer.restore(fields);

  ProgressMeter meter(progress);
  LaneSet going = first_lanes(starts.size());
  while (true) {
    for_lanes(going, [&](std::size_t lane) {
      const double until = averages[lane]->prepare_attempt();
      stepper->aim(lane, until);
      if (until == -infinity) going &= ~(LaneSet{1} << lane);
    });
    if (std::popcount(going) < (starts.size() > 1 ? 2 : 1)) break;
    stepper->advance();
    for_lanes(going, [&](std::size_t lane) { averages[lane]->follow_attempt(); });
    meter.reach(std::min(stepper->time(std::countr_zero(going)) / ends.back(), 0.999));
    checkpointer.offer(fields);
  }

  std::vector<Averages> found(starts.size());
  for_lanes(first_lanes(starts.size()) & ~going,
            [&](std::size_t lane) { found[lane] = averages[lane]->result(starts[lane].averaging); });
  // The last run is faster by itself, and may be a stiff one that takes far longer than the others.
  for_lanes(going, [&](std::size_t lane) {
    if (of_straggler.empty()) {
      Archive io;
      archive_run(io, lane);
      of_straggler = io.take();
    }
    const auto save = [&](std::string state) {
      of_straggler = std::move(state);
      checkpointer.save(fields);
    };
    double done = 0;
    const auto report = [&](double share) { meter.reach(std::min(done += share, 0.999)); };
    found[lane] = follow_spectra(starts.subspan(lane, 1), count, attempt, threads, report,
                                 checkpointer.for_piece(of_straggler, save))[0];
  });
  meter.reach(1);
  return found;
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

std::vector<Averages> average_spectra(std::span<const SpectrumSubject> subjects, std::size_t count,
                                      const Attempt& attempt, int threads, const ProgressReport& progress,
                                      Checkpointer checkpointer) {
  const FlushSubnormals flush;
  std::vector<Averages> found(subjects.size());
  std::vector<SpectrumStart> starts;
  for (std::size_t number = 0; number < subjects.size(); ++number) {
    const Averaging averaging = attempt.tightened(subjects[number].averaging);
    Simulation quiet = *subjects[number].simulation;
    quiet.mismatch_and_noise.noise.clear();
    if (!quiet.network) quiet.initial = {.spread = 0};
    quiet.stepping = {.tolerance = averaging.tolerance / 10, .max_step = averaging.max_step};
    const Layout alone{quiet.unit.model->dimension(), quiet.network ? quiet.network->nodes() : 1, 1};
    const BatchStart batch = start_batch(std::array{Run{&quiet, 0}}, alone);
    if (batch.failures[0]) {
      found[number].exponents.assign(count, {.orbit_failure = batch.failures[0]});
      continue;
    }
    std::vector<double> state = attempt.start;
    if (state.empty()) {
      state.resize(alone.components * alone.nodes);
      read_lane(alone, 0, batch.start.state, state);
    }
    starts.push_back({number, std::move(quiet), averaging, std::move(state), batch.start.dither_keys[0]});
  }
  if (starts.empty()) return found;
  std::vector<Averages> followed =
      follow_spectra(starts, count, attempt, threads, progress, std::move(checkpointer));
  for (std::size_t k = 0; k < starts.size(); ++k) found[starts[k].number] = std::move(followed[k]);
  return found;
}

}  // namespace syncscape
