#include "sim/exponents/orbit.hpp"

#include <cmath>
#include <utility>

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

Buffer lone_state(std::span<const double> point) {
  const Layout layout{point.size(), 1, 1};
  Buffer state = layout.buffer();
  write_lane(layout, 0, point, state);
  return state;
}

}  // namespace

Orbit::Orbit(const Unit& unit, const Linearization& linearization, const Averaging& averaging,
             StepperLane lane, std::vector<double> start, double origin)
    : model_(*unit.model),
      layout_{model_.dimension(), 1, 1},
      tolerance_(averaging.tolerance),
      reads_time_(mentions_time(model_)),
      steps_between_looks_(steps_between_looks(averaging)),
      field_(model_, nullptr, layout_),
      lane_(std::move(lane)),
      origin_(origin),
      last_point_(std::move(start)),
      entries_(linearization.entries(), unit, stage_times_),
      scales_(model_),
      shares_(model_.dimension(), 1),
      time_switches_(unit),
      underflow_(field_, lone_state(last_point_).data()),
      cut_(unit, layout_),
      squares_(model_.dimension()) {
  for (std::size_t k = 0; k < unit.parameters.size(); ++k) field_.parameter(k).fill(unit.parameters[k]);
  if (!model_.is_map) witness_.emplace(unit, stage_times_, tolerance_);
  for (std::size_t k = 0; k < last_point_.size(); ++k)
    scales_.include(k,
                    std::max({std::abs(unit.box[k][0]), std::abs(unit.box[k][1]), std::abs(last_point_[k])}));
}

bool Orbit::takes_step() {
  if (failure() || step() == 0) return false;
  sample(whole_step_);
  if (lane_.began() < origin_) {
    note_transient();
    return false;
  }
  if (!keeps_step()) return false;
  note_step();
  return true;
}

void Orbit::note_transient() {
  if (++steps_ % steps_between_looks_ == 0) underflow_.look(stage_states_, lane_.began());
  double move = 0;
  for (std::size_t k = 0; k < last_point_.size(); ++k) {
    const double reached = stage_states_[k * widest_vector];
    scales_.include(k, std::abs(reached));
    move = std::max(move, std::abs(reached - std::exchange(last_point_[k], reached)) * weights()[k]);
  }
  if (witness_) witness_->note_move(move);
  if (time() >= origin_) steps_ = 0;
}

bool Orbit::keeps_step() {
  if (!witness_) return true;
  find_shares();
  const FlowWitness::Finding finding = witness_->look(stage_states_, step(), weights(), shares_);
  if (!finding.is_missed) {
    witness_->accept(step(), weights());
    return true;
  }
  if (time_switches_.flip_between(lane_.began(), time())) return true;
  if (lane_.retake()) return false;
  if (is_averaging_ && finding.rates_jump) obstacle_ = Obstacle::jump;
  if (is_averaging_ && finding.signal_jumps) signal_jumps_ = true;
  return true;
}

void Orbit::find_shares() {
  constexpr std::size_t steps_between_bounds = 32;
  if (steps_ % steps_between_bounds == 0) {
    LaneValues lengths;
    lengths.fill(step());
    if (reads_time_) field_.time().fill(time());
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
  if (steps_++ % steps_between_looks_ == 0) underflow_.look(stage_states_, lane_.began());
  if (cut_.finds_jump(lane_.turns(), stage_states_, time()) && is_averaging_) obstacle_ = Obstacle::cut;
}

void Orbit::start_average() { is_averaging_ = true; }

std::vector<double> Orbit::state() {
  std::vector<double> point(layout_.components);
  read_lane(layout_, 0, lane_.state(), point);
  return point;
}

Obstacle Orbit::obstacle(bool is_coupled) const {
  if (underflow_.has_lost_a_value()) return Obstacle::underflow;
  return obstacle_ == Obstacle::none && signal_jumps_ && is_coupled ? Obstacle::jump : obstacle_;
}

void Orbit::sample(const StagePlaces& places) {
  has_whole_step_ = &places == &whole_step_;
  for (std::size_t stage = 0; reads_time_ && stage < widest_vector; ++stage)
    stage_times_[stage] = lane_.began() + places.fractions[stage] * step();
  stage_states_ = lane_.states_within(places.weights.data());
}

const double* Orbit::find_entries(TangentMethod method, std::size_t part, std::size_t parts) {
  constexpr std::size_t largest_table = 1U << 15U;
  if (parts > 1 && parts * entries_.size() > largest_table) {
    sample(stage_places(method, part, parts));
    entries_.evaluate(stage_states_);
    return entries_.values();
  }
  EntryTable& table = tables_[static_cast<std::size_t>(method)][std::countr_zero(parts)];
  table.step = steps_;
  table.values.resize(parts * entries_.size());
  for (std::size_t each = 0; each < parts && !table.values.empty(); ++each) {
    if (!has_whole_step_ || parts > 1 || method != TangentMethod::plain)
      sample(stage_places(method, each, parts));
    entries_.evaluate(stage_states_, &table.values[each * entries_.size()]);
  }
  return table.values.data() + part * entries_.size();
}

void Orbit::archive(Archive& io) {
  io(last_point_, underflow_, scales_, rounding_, steps_, tiny_moves_, is_averaging_, squares_, cut_,
     obstacle_, signal_jumps_);
  if (witness_) io(*witness_);
}

}  // namespace syncscape
