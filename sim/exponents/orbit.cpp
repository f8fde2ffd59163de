#include "sim/exponents/orbit.hpp"

#include <cmath>
#include <utility>

#include "sim/stepping/start.hpp"
#include "sim/stepping/tableau.hpp"
#include "support/random.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

constexpr std::size_t end_stage = 6;

/// For underflow. Steps are bounded where the rates have pulses, and each step may then be the one that meets
/// a pulse.
std::size_t steps_between_looks(const Averaging& averaging) {
  return std::isfinite(averaging.max_step) ? 1 : 8;
}

bool mentions_time(const Model& model) {
  std::vector<Expression> results = values_of(model.couplings());
  results.insert(results.end(), model.rates.begin(), model.rates.end());
  return model.graph.needed_for(results)[model.symbols.back()];
}

}  // namespace

Orbit::Orbit(const Unit& unit, const Linearization& linearization, const Averaging& averaging,
             const Attempt& attempt, double end)
    : model_(*unit.model),
      layout_{model_.dimension(), 1, 1},
      tolerance_(averaging.tolerance),
      reads_time_(mentions_time(model_)),
      steps_between_looks_(steps_between_looks(averaging)),
      field_(model_, nullptr, layout_),
      entries_(linearization.entries(), unit, stage_times_),
      scales_(model_),
      shares_(model_.dimension(), 1),
      time_switches_(unit),
      cut_(unit, layout_),
      squares_(model_.dimension()) {
  for (std::size_t k = 0; k < unit.parameters.size(); ++k) field_.parameter(k).fill(unit.parameters[k]);
  std::copy_n(dopri5_.fractions.begin(), widest_vector, whole_fractions_.begin());
  if (!model_.is_map) witness_.emplace(unit, stage_times_, tolerance_);

  // Every orbit starts where the first run does, and so finds the same attractor if there are several.
  // A different tolerance, or dither, then lets chaos part them.
  StepperStart start{layout_.buffer(), attempt.start.empty() ? -unit.transient : attempt.origin, end};
  start.dither_keys.fill(RandomStream(averaging.seed, Purpose::dither, 0, 2 + averaging.orbit).bits());
  std::vector<double> point =
      attempt.start.empty() ? point_in_box(unit, averaging.seed, 0, 0) : attempt.start;
  for (std::size_t i = 0; i < layout_.size(); ++i) start.state[i] = point[i / widest_vector];
  for (std::size_t k = 0; k < point.size(); ++k)
    scales_.include(k, std::max({std::abs(unit.box[k][0]), std::abs(unit.box[k][1]), std::abs(point[k])}));
  underflow_ = std::make_unique<UnderflowWatch>(field_, start.state.data());
  const Stepping stepping{
      .tolerance = averaging.tolerance * (1 - 1e-3 * static_cast<double>(averaging.orbit)),
      .max_step = averaging.max_step};
  stepper_ = make_stepper(unit, stepping, field_, std::move(start));
  for (std::size_t attempts = 0; stepper_->advance(attempt.origin);) {
    throw_if_stopped();
    const Buffer& reached = stepper_->state();
    if (++attempts % steps_between_looks_ == 0) underflow_->look(reached.data(), time());
    double move = 0;
    for (std::size_t k = 0; k < point.size(); ++k) {
      const double before = std::exchange(point[k], reached[k * widest_vector]);
      scales_.include(k, std::abs(point[k]));
      move = std::max(move, std::abs(point[k] - before) * weights()[k]);
    }
    if (witness_) witness_->note_move(move);
  }
}

bool Orbit::advance(double until) {
  const double began = time();
  do {
    if (obstacle_ != Obstacle::none || !stepper_->advance(until) || failure()) return false;
  } while (time() == began || !keeps_step());
  note_step();
  return true;
}

bool Orbit::keeps_step() {
  sample(dopri5_, 0, 1);
  if (!witness_) return true;
  find_shares();
  const FlowWitness::Finding finding = witness_->look(stage_states_, step(), weights(), shares_);
  if (!finding.is_missed) {
    witness_->accept(step(), weights());
    return true;
  }
  if (time_switches_.flip_between(stepper_->began(0), time())) return true;
  if (stepper_->retake()) return false;
  if (is_averaging_ && finding.rates_jump) obstacle_ = Obstacle::jump;
  if (is_averaging_ && finding.signal_jumps) signal_jumps_ = true;
  return true;
}

void Orbit::find_shares() {
  constexpr std::size_t steps_between_bounds = 32;
  if (steps_ % steps_between_bounds == 0) {
    LaneValues lengths;
    lengths.fill(step());
    field_.bound_rounding(stage_states_, lengths, Rounded::state, rounding_);
  }
  bool moves_while_tiny = false;
  for (std::size_t k = 0; k < shares_.size(); ++k) {
    const double* values = stage_states_ + k * widest_vector;
    const double size = std::max(std::abs(values[0]), std::abs(values[end_stage]));
    const double noise = VariableScales::noise_level(step() * rounding_[k * widest_vector], tolerance_);
    if (!is_averaging_) scales_.include(k, std::max(size, noise));
    shares_[k] = scales_.share(k, size, noise);
    if (shares_[k] < 1 && size > noise &&
        is_real_move(std::abs(values[end_stage] - values[0]) / size, tolerance_))
      moves_while_tiny = true;
  }
  if (moves_while_tiny && is_averaging_) ++tiny_moves_;
}

void Orbit::note_step() {
  for (std::size_t k = 0; k < squares_.size(); ++k) {
    const double value = stage_states_[k * widest_vector];
    if (!is_averaging_) {
      scales_.include(k, std::abs(value));
    } else if (model_.period(k) == 0) {
      const double share = value * weights()[k];
      squares_[k] += step() * share * share;
    }
  }
  if (steps_++ % steps_between_looks_ == 0) underflow_->look(stage_states_, stepper_->began(0));
  if (cut_.finds_jump(stepper_->turns(), stage_states_, time()) && is_averaging_) obstacle_ = Obstacle::cut;
}

void Orbit::start_average() { is_averaging_ = true; }

std::vector<double> Orbit::state() {
  std::vector<double> point(layout_.components);
  read_lane(layout_, 0, stepper_->state(), point);
  return point;
}

Obstacle Orbit::obstacle(bool is_coupled) const {
  if (underflow_->has_lost_a_value()) return Obstacle::underflow;
  return obstacle_ == Obstacle::none && signal_jumps_ && is_coupled ? Obstacle::jump : obstacle_;
}

void Orbit::sample(const Tableau& tableau, std::size_t part, std::size_t parts) {
  has_whole_step_ = parts == 1 && &tableau == &dopri5_;
  // With one node, only the first vector of these is read.
  const double share = 1 / static_cast<double>(parts);
  for (std::size_t stage = 0; !has_whole_step_ && stage < widest_vector; ++stage)
    fractions_[stage] = (static_cast<double>(part) + tableau.fractions[stage]) * share;
  const LaneValues& fractions = has_whole_step_ ? whole_fractions_ : fractions_;
  for (std::size_t stage = 0; reads_time_ && stage < widest_vector; ++stage)
    stage_times_[stage] = stepper_->began(0) + fractions[stage] * step();
  stage_states_ = stepper_->state_within(fractions).data();
}

const double* Orbit::find_entries(TangentMethod method, std::size_t part, std::size_t parts) {
  constexpr std::size_t largest_table = 1U << 15U;
  const Tableau& tableau = method == TangentMethod::plain ? dopri5_ : tableau_of(method);
  if (parts > 1 && parts * entries_.size() > largest_table) {
    sample(tableau, part, parts);
    entries_.evaluate(stage_states_);
    return entries_.values();
  }
  EntryTable& table = tables_[static_cast<std::size_t>(method)][std::countr_zero(parts)];
  table.step = steps_;
  table.values.resize(parts * entries_.size());
  for (std::size_t each = 0; each < parts && !table.values.empty(); ++each) {
    if (!has_whole_step_ || parts > 1 || method != TangentMethod::plain) sample(tableau, each, parts);
    entries_.evaluate(stage_states_, &table.values[each * entries_.size()]);
  }
  return table.values.data() + part * entries_.size();
}

void Orbit::archive(Archive& io) {
  io(*stepper_, *underflow_, scales_, rounding_, steps_, tiny_moves_, is_averaging_, squares_, cut_,
     obstacle_, signal_jumps_);
  if (witness_) io(*witness_);
}

}  // namespace syncscape
