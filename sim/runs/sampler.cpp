#include "sim/runs/sampler.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {
namespace {

/// The dimension if there is none.
std::size_t first_on_circle(const Model& model) {
  std::size_t variable = 0;
  while (variable < model.dimension() && model.period(variable) == 0) ++variable;
  return variable;
}

}  // namespace

RunRecord::RunRecord(const Run& of_run, std::size_t its_number)
    : run(of_run),
      number(its_number),
      series(run.simulation->sampling, run.simulation->sync_level,
             !run.simulation->mismatch_and_noise.is_none()) {
  const Model& model = *run.simulation->unit.model;
  if (first_on_circle(model) < model.dimension()) phases.emplace(model.period(first_on_circle(model)));
}

RunSummary RunRecord::summary() const {
  RunSummary summary = series.summary();
  if (!phases) return summary;
  summary.observed["order_parameter"] = phases->order_parameter();
  // A map's F has already dropped the turns that it made.
  if (!run.simulation->unit.model->is_map) summary.observed["frequency_spread"] = phases->frequency_spread();
  return summary;
}

void RunRecord::archive(Archive& io) {
  io(series);
  if (phases) io(*phases);
}

Sampler::Sampler(std::vector<RunRecord*> records, const Layout& layout, Stepper& stepper,
                 const SampleSink& sink)
    : records_(std::move(records)),
      model_(*records_[0]->run.simulation->unit.model),
      layout_(layout),
      stepper_(stepper),
      sink_(sink),
      meter_(model_, layout),
      phase_(first_on_circle(model_)) {
  if (sink.state) state_.resize(layout.nodes * layout.components);
  for (std::size_t lane = 0; lane < records_.size(); ++lane)
    next_.set(layout_.lanes, lane, records_[lane]->series.next_time());
}

void Sampler::take_start() {
  const LaneSet due = kernels_.find_due(layout_.lanes, stepper_.clocks(), next_, fractions_);
  if (due != 0) take(due, stepper_.state());
}

std::size_t Sampler::take_due() {
  std::size_t samples = 0;
  while (const LaneSet due = kernels_.find_due(layout_.lanes, stepper_.clocks(), next_, fractions_)) {
    take(due, stepper_.state_within(fractions_, due));
    samples += std::popcount(due);
  }
  return samples;
}

/// σ_x² = (1/n) Σ_i |x_i − x̄|².
void Sampler::take(LaneSet due, const Buffer& state) {
  meter_.measure(state, due);
  for_lanes(due, [&](std::size_t lane) {
    const Simulation& simulation = *records_[lane]->run.simulation;
    Sums own{};
    for (std::size_t variable = 0; variable < layout_.components; ++variable)
      add_variable(simulation, variable, state, lane, own);
    ErrorSample sample{std::sqrt(std::abs(own.variance)), own.size};
    if (own.within_turns != own.variance)
      sample.distance = sample.within_turns = std::sqrt(std::abs(own.within_turns));
    if (!simulation.sync_sizes.empty() && std::isfinite(sample.error))
      sample.distance = std::sqrt(own.worst_share);
    record(lane, sample, state);
  });
}

inline void Sampler::add_variable(const Simulation& simulation, std::size_t variable, const Buffer& state,
                                  std::size_t lane, Sums& sums) const {
  const NodeSpread spread = meter_.spread(variable, lane);
  double variance = spread.variance;
  sums.variance += variance;
  sums.size = std::max({sums.size, std::abs(spread.origin), model_.period(variable)});
  const double turn = simulation.scales.empty() ? 0 : simulation.scales[variable].turn;
  // With less variance than this, no node is half a turn from another.
  if (turn > 0 && 8 * static_cast<double>(layout_.nodes) * variance > turn * turn) {
    variance = meter_.variance_within_turn(&state[variable * layout_.stride()], lane, turn);
    // Step control takes such nodes for distant, and lets their differences linger at the tolerance.
    const double lingering = 30 * simulation.stepping.tolerance * (std::abs(spread.origin) + turn);
    if (std::sqrt(variance) < std::min(lingering, 1e-2 * turn)) variance = 0;
  }
  sums.within_turns += variance;
  if (simulation.sync_sizes.empty()) return;
  // Mismatch and noise do not shrink with a variable in its dips.
  const double size = simulation.mismatch_and_noise.is_none()
                          ? simulation.scales[variable].size_at(spread.mean)
                          : simulation.sync_sizes[variable];
  sums.worst_share = std::max(sums.worst_share, variance / size / size);
}

void Sampler::record(std::size_t lane, const ErrorSample& sample, const Buffer& state) {
  RunRecord& own = *records_[lane];
  if (own.phases && own.series.is_in_second_half()) record_phases(*own.phases, lane, state);
  own.series.add(sample);
  next_.set(layout_.lanes, lane, own.series.next_time());
  if (sink_.error) sink_.error(own.number, std::isfinite(sample.error) ? sample.error : not_a_number);
  if (!sink_.state) return;
  read_lane(layout_, lane, state, state_);
  for (std::size_t i = 0; own.phases && i < state_.size(); ++i) {
    const double period = model_.period(i % layout_.components);
    if (period > 0)
      state_[i] = std::fmod(std::fmod(state_[i], period) + (state_[i] < 0 ? period : 0), period);
  }
  sink_.state(own.number, state_);
}

void Sampler::record_phases(PhaseSeries& phases, std::size_t lane, const Buffer& state) {
  unwound_.resize(layout_.nodes);
  for (std::size_t node = 0; node < layout_.nodes; ++node) {
    const std::size_t i = layout_.index(phase_, node, lane);
    unwound_[node] = state[i] + (model_.is_map ? 0 : stepper_.turns()[i] * model_.period(phase_));
  }
  phases.add(next_[lane], unwound_);
}

}  // namespace syncscape
