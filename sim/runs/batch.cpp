#include "sim/runs/batch.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "networks/components.hpp"
#include "sim/runs/node_spread.hpp"
#include "sim/runs/phase_series.hpp"

namespace syncscape {
namespace {

class Sampler {
 public:
  Sampler(std::span<const Run> runs, const Layout& layout, const Buffer& turns, const SampleSink& sink)
      : runs_(runs),
        model_(*runs[0].simulation->unit.model),
        layout_(layout),
        turns_(turns),
        sampling_(runs[0].simulation->sampling),
        count_(sampling_.count()),
        sink_(sink),
        meter_(layout) {
    for (const Run& run : runs)
      series_.emplace_back(sampling_, run.simulation->sync_level,
                           !run.simulation->mismatch_and_noise.is_none());
    if (sink.state) state_.resize(layout.nodes * layout.components);
    due_.fill(not_a_number);
    while (phase_ < layout.components && model_.period(phase_) == 0) ++phase_;
    if (phase_ < layout.components) phases_.resize(runs.size(), PhaseSeries(model_.period(phase_)));
  }

  /// Finds the lanes that have reached their next sample. False if there is none.
  bool find_due(const Stepper& stepper) {
    bool any = false;
    for (std::size_t lane = 0; lane < series_.size(); ++lane) {
      const bool is_due = next_[lane] <= stepper.time(lane) && !stepper.failure(lane);
      const double step = stepper.time(lane) - stepper.began(lane);
      due_[lane] = !is_due ? not_a_number : step > 0 ? (next_[lane] - stepper.began(lane)) / step : 1;
      any = any || is_due;
    }
    return any;
  }

  std::span<const double> due_fractions() const { return std::span<const double>(due_).first(layout_.lanes); }

  /// σ_x² = (1/n) Σ_i |x_i − x̄|².
  void take(const Buffer& state) {
    std::array<Sums, max_lanes> sums;
    for (std::size_t component = 0; component < layout_.components; ++component) {
      const double* values = &state[component * layout_.stride()];
      const NodeSpread spread = meter_.measure(values, model_.wrap_period(component), due_fractions());
      for (std::size_t lane = 0; lane < series_.size(); ++lane) {
        if (!std::isnan(due_[lane])) add_variable(component, values, spread, lane, sums[lane]);
      }
    }
    for (std::size_t lane = 0; lane < series_.size(); ++lane) {
      if (std::isnan(due_[lane])) continue;
      ErrorSample sample{std::sqrt(std::abs(sums[lane].variance)), sums[lane].size,
                         std::sqrt(std::abs(sums[lane].within_turns))};
      if (!runs_[lane].simulation->sync_sizes.empty() && std::isfinite(sample.error))
        sample.distance = std::sqrt(sums[lane].worst_share);
      record(lane, sample, state);
    }
  }

  double share_done() const {
    std::size_t samples = 0;
    for (const ErrorSeries& series : series_) samples += series.samples();
    return static_cast<double>(samples) / static_cast<double>(count_ * series_.size());
  }

  std::size_t samples(std::size_t lane) const { return series_[lane].samples(); }

  RunSummary summary(std::size_t lane) const {
    RunSummary run = series_[lane].summary();
    if (phases_.empty()) return run;
    run.observed["order_parameter"] = phases_[lane].order_parameter();
    // A map's F has already dropped the turns that it made.
    if (!model_.is_map) run.observed["frequency_spread"] = phases_[lane].frequency_spread();
    return run;
  }

  void archive(Archive& io) {
    io(next_);
    for (ErrorSeries& series : series_) io(series);
    for (PhaseSeries& series : phases_) io(series);
  }

 private:
  /// Over the variables of one lane.
  struct Sums {
    double variance = 0;
    double within_turns = 0;
    double worst_share = 0;  ///< squared
    double size = 0;
  };

  void add_variable(std::size_t variable, const double* values, const NodeSpread& spread, std::size_t lane,
                    Sums& sums) const {
    const Simulation& simulation = *runs_[lane].simulation;
    double variance = spread.variance[lane];
    sums.variance += variance;
    sums.size = std::max({sums.size, std::abs(spread.origin[lane]), model_.period(variable)});
    const double turn = simulation.scales.empty() ? 0 : simulation.scales[variable].turn;
    // With less variance than this, no node is half a turn from another.
    if (turn > 0 && 8 * static_cast<double>(layout_.nodes) * variance > turn * turn) {
      variance = meter_.variance_within_turn(values, lane, turn);
      // Step control takes such nodes for distant, and lets their differences linger at the tolerance.
      const double lingering = 30 * simulation.stepping.tolerance * (std::abs(spread.origin[lane]) + turn);
      if (std::sqrt(variance) < std::min(lingering, 1e-2 * turn)) variance = 0;
    }
    sums.within_turns += variance;
    if (simulation.sync_sizes.empty()) return;
    // Mismatch and noise do not shrink with a variable in its dips.
    const double size = simulation.mismatch_and_noise.is_none()
                            ? simulation.scales[variable].size_at(spread.mean[lane])
                            : simulation.sync_sizes[variable];
    sums.worst_share = std::max(sums.worst_share, variance / size / size);
  }

  void record(std::size_t lane, const ErrorSample& sample, const Buffer& state) {
    ErrorSeries& series = series_[lane];
    if (!phases_.empty() && series.samples() >= count_ / 2) record_phases(lane, state);
    series.add(sample);
    next_[lane] = series.samples() < count_ ? sampling_.time(series.samples()) : infinity;
    if (sink_.error) sink_.error(lane, std::isfinite(sample.error) ? sample.error : not_a_number);
    if (!sink_.state) return;
    read_lane(layout_, lane, state, state_);
    for (std::size_t i = 0; !phases_.empty() && i < state_.size(); ++i) {
      const double period = model_.period(i % layout_.components);
      if (period > 0)
        state_[i] = std::fmod(std::fmod(state_[i], period) + (state_[i] < 0 ? period : 0), period);
    }
    sink_.state(lane, state_);
  }

  void record_phases(std::size_t lane, const Buffer& state) {
    unwound_.resize(layout_.nodes);
    for (std::size_t node = 0; node < layout_.nodes; ++node) {
      const std::size_t i = layout_.index(phase_, node, lane);
      unwound_[node] = state[i] + (model_.is_map ? 0 : turns_[i] * model_.period(phase_));
    }
    phases_[lane].add(next_[lane], unwound_);
  }

  std::span<const Run> runs_;
  const Model& model_;
  Layout layout_;
  const Buffer& turns_;
  Sampling sampling_;
  std::size_t count_;
  const SampleSink& sink_;
  SpreadMeter meter_;
  std::vector<ErrorSeries> series_;
  std::size_t phase_ = 0;  ///< the first variable on a circle
  std::vector<PhaseSeries> phases_;
  std::vector<double> unwound_;
  std::vector<double> state_;
  LaneValues next_{};
  LaneValues due_{};  ///< as fractions of each lane's step; NaN where nothing is due
};

std::vector<double> state_of_node(const Layout& layout, Node node, std::size_t lane, const Buffer& state) {
  std::vector<double> values(layout.components);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = state[layout.index(k, node, lane)];
  return values;
}

std::vector<RunSummary> simulate_once(std::span<const Run> runs, const SampleSink& sink, int threads,
                                      const ProgressReport& progress, Checkpointer checkpointer) {
  const FlushSubnormals flush;
  const Simulation& first = *runs[0].simulation;
  const Layout layout{first.unit.model->dimension(), first.network->nodes(), lanes_for(runs.size())};
  VectorField field(*first.unit.model, first.network.get(), layout, threads);
  set_lanes(runs, field);
  BatchStart batch = start_batch(runs, layout);
  const Node root = root_node(*first.network);
  std::vector<std::vector<double>> starts(runs.size());
  for (std::size_t lane = 0; lane < runs.size(); ++lane)
    starts[lane] = state_of_node(layout, root, lane, batch.start.state);
  const auto stepper = make_stepper(first.unit, first.stepping, field, std::move(batch.start));
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    if (batch.failures[lane]) stepper->fail(lane, batch.failures[lane].kind);
  }

  Sampler sampler(runs, layout, stepper->turns(), sink);
  ProgressMeter meter(progress);
  const auto fields = [&](Archive& io) { io(*stepper, sampler); };
  checkpointer.restore(fields);
  if (sampler.find_due(*stepper)) sampler.take(stepper->state());
  while (stepper->advance(first.sampling.duration)) {
    while (sampler.find_due(*stepper)) {
      sampler.take(stepper->state_within(sampler.due_fractions()));
      meter.reach(sampler.share_done());
    }
    checkpointer.offer(fields);
  }
  meter.reach(1);

  const Buffer& last_state = stepper->state();
  std::vector<RunSummary> summaries;
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    const Failure failure = batch.failures[lane] ? batch.failures[lane] : stepper->failure(lane);
    summaries.push_back(failure ? RunSummary{failure} : sampler.summary(lane));
    summaries.back().stiff_rate = stepper->stiff_rate(lane);
    summaries.back().samples = sampler.samples(lane);
    if (failure) continue;
    summaries.back().start = std::move(starts[lane]);
    summaries.back().end = state_of_node(layout, root, lane, last_state);
  }
  return summaries;
}

/// An error of the integration can carry a state out of its basin, as when a small population turns negative.
void confirm_divergence(std::span<const Run> runs, int threads, std::span<RunSummary> summaries) {
  const Simulation& first = *runs[0].simulation;
  if (first.unit.model->is_map) return;
  Stepping tighter = first.stepping;
  tighter.tolerance = std::min(tighter.tolerance, std::max(tighter.tolerance / 1000, 1e-13));
  tighter.step /= 16;
  std::deque<Simulation> simulations;
  std::vector<Run> again;
  std::vector<Failure*> failures;
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    if (summaries[lane].failure.kind != FailureKind::unbounded || !runs[lane].simulation->confirms_divergence)
      continue;
    simulations.emplace_back(*runs[lane].simulation).stepping = tighter;
    again.push_back({&simulations.back(), runs[lane].index});
    failures.push_back(&summaries[lane].failure);
  }
  if (again.empty()) return;
  const std::vector<RunSummary> second = simulate_once(again, {}, threads, {}, {});
  for (std::size_t k = 0; k < again.size(); ++k) {
    if (!second[k].failure) {
      failures[k]->kind = FailureKind::inaccurate;
    } else if (second[k].failure.kind != FailureKind::not_finite) {
      failures[k]->kind = second[k].failure.kind;
    }
  }
}

}  // namespace

std::vector<RunSummary> simulate_batch(std::span<const Run> runs, const SampleSink& sink, int threads,
                                       const ProgressReport& progress, Checkpointer checkpointer) {
  std::vector<RunSummary> summaries = simulate_once(runs, sink, threads, progress, std::move(checkpointer));
  confirm_divergence(runs, threads, summaries);
  return summaries;
}

}  // namespace syncscape
