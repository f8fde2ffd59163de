#include "sim/exponents/spectrum_run.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "models/variational.hpp"

namespace syncscape {
namespace {

/// The exact checks cost as much as a step, so they are made in one round of so many.
constexpr std::size_t rounds_between_checks = 8;

Buffer scaled_inputs(const Simulation& simulation, const Layout& layout) {
  Buffer inputs = Layout{1, layout.nodes, 1}.buffer();
  for (std::size_t node = 0; simulation.network && node < layout.nodes; ++node) {
    const auto weights = simulation.network->weights_of(node);
    inputs[node] = simulation.strength * std::accumulate(weights.begin(), weights.end(), 0.0);
  }
  return inputs;
}

}  // namespace

SpectrumRun::SpectrumRun(const Simulation& simulation, std::size_t count, StepperStart start, int threads)
    : simulation_(simulation),
      count_(count),
      base_{simulation.unit.model->dimension(), simulation.network ? simulation.network->nodes() : 1, 1},
      is_full_(count == base_.components * base_.nodes),
      cut_(simulation.unit, base_),
      model_(simulation.unit.model->is_map ? with_tangents(*simulation.unit.model, count)
                                           : with_witnesses(*simulation.unit.model, count, is_full_)),
      layout_{model_.dimension(), base_.nodes, 1},
      field_(model_, simulation.network.get(), layout_, threads),
      own_field_(*simulation.unit.model, simulation.network.get(), base_, threads),
      scales_(*simulation.unit.model),
      frame_(base_, count, simulation.seed),
      underflow_(own_field_, start.state.data()),
      error_scales_(base_.size()),
      allowance_(layout_.buffer()) {
  const std::array runs{Run{&simulation, 0}};
  set_lanes(runs, field_);
  set_lanes(runs, own_field_);
  if (model_.parameters.size() > simulation.unit.parameters.size())
    field_.set_node_parameter(simulation.unit.parameters.size(), scaled_inputs(simulation, base_));
  for (std::size_t variable = 0; variable < base_.components; ++variable) {
    for (std::size_t node = 0; node < base_.nodes; ++node)
      scales_.include(variable, std::abs(start.state[base_.index(variable, node, 0)]));
    if (!simulation.initial.state.empty()) continue;
    for (const double side : simulation.unit.box[variable]) scales_.include(variable, std::abs(side));
  }
  start.state.resize(allowance_.size());
  frame_.start_at_random(start.state, weights());
  start.allowance = &allowance_;
  start.orbit_variables = base_.components;
  stepper_ = make_stepper(simulation.unit, simulation.stepping, field_, std::move(start));
  if (model_.is_map) return;

  carried_.emplace(simulation, own_field_, count, simulation.stepping.tolerance);
  // The witnesses must not change the steps that they judge.
  std::fill(&allowance_[(count + 1) * base_.size()], &allowance_[layout_.size()], infinity);
  fit_to_state();
  renew_frame();
}

bool SpectrumRun::advance(double until) {
  if (failure() || obstacle_ != Obstacle::none || time() >= until) return false;
  if (rounds_++ % 2 == 0) underflow_.look(stepper_->state().data(), time());
  return model_.is_map ? step_map(until) : step_flow(until);
}

bool SpectrumRun::step_flow(double until) {
  // Error control limits what a step does to a vector, so a count of steps is a measure of growth.
  constexpr std::size_t steps_a_round = 4;
  const double round_began = time();
  for (std::size_t steps = 0; carried_ && steps < steps_a_round && stepper_->advance(until);) {
    if (failure()) return false;
    if (time() == stepper_->began(0)) continue;
    const CarriedFlow::Step step = carried_->look(*stepper_, error_scales_);
    if (step == CarriedFlow::Step::retaken) continue;
    if (step == CarriedFlow::Step::jump && is_averaging_) obstacle_ = Obstacle::jump;
    steps += step == CarriedFlow::Step::carried ? 1 : steps_a_round;
  }
  fit_to_state();
  const double excess = renew_frame();
  if (is_full_ && is_averaging_) {
    excess_growth_ += excess;
    compared_time_ += time() - round_began;
  }
  const Buffer& values = stepper_->state();
  if (cut_.finds_jump(stepper_->turns(), values.data(), time()) && is_averaging_) obstacle_ = Obstacle::cut;
  return true;
}

bool SpectrumRun::step_map(double until) {
  double log_determinant = not_a_number;
  if (is_full_ && is_averaging_ && rounds_ % rounds_between_checks == 0) {
    Buffer axes = stepper_->state();
    Buffer images = layout_.buffer();
    frame_.write_axes(axes, weights());
    field_.time().fill(time());
    field_(axes, images);
    log_determinant = frame_.log_volume(images, weights());
  }
  stepper_->advance(until);
  if (failure()) return false;
  if (!is_averaging_) fit_to_state();
  const double excess = renew_frame() - log_determinant;
  if (std::isnan(excess)) return true;
  excess_growth_ += excess;
  ++compared_time_;
  return true;
}

/// Sets the units, and what error each component of a tangent may have.
void SpectrumRun::fit_to_state() {
  const Buffer& values = stepper_->state();
  const std::size_t stride = base_.stride();
  for (std::size_t variable = 0; !is_averaging_ && variable < base_.components; ++variable) {
    for (std::size_t node = 0; node < base_.nodes; ++node)
      scales_.include(variable, std::abs(values[variable * stride + node]));
  }
  if (model_.is_map) return;

  const Buffer& rates = *stepper_->rates();
  const double tolerance = simulation_.stepping.tolerance;
  const double step = time() - stepper_->began(0);
  if (rounds_ % rounds_between_checks == 0) {
    LaneValues lengths;
    lengths.fill(step);
    own_field_.time().fill(time());
    own_field_.bound_rounding(values.data(), lengths, Rounded::state, rounding_);
  }
  speed_ = 0;
  for (std::size_t variable = 0; variable < base_.components; ++variable) {
    for (std::size_t i = variable * stride; i < variable * stride + base_.nodes; ++i) {
      const double noise = VariableScales::noise_level(step * rounding_[i], tolerance);
      if (!is_averaging_) scales_.include(variable, noise);
      const double weight = weights()[variable];
      speed_ = std::max(speed_, std::abs(rates[i]) * weight);
      const double size = std::abs(values[i]) + step * std::abs(rates[i]);
      error_scales_[i] = scales_.share(variable, size, noise) / weight;
      const double allowed = tolerance * error_scales_[i];
      for (std::size_t vector = 1; vector <= count_; ++vector)
        allowance_[vector * base_.size() + i] = allowed;
    }
  }
  if (is_real_move(step * speed_, tolerance)) last_move_ = time();
}

/// Returns the logarithm of the growth in volume, less the integral of a flow's divergence.
double SpectrumRun::renew_frame() {
  double excess = 0;
  const Buffer* rates = stepper_->rates();
  stepper_->change_state([&](Buffer& values) {
    excess = frame_.orthonormalize(values, weights());
    if (!carried_) return;
    carried_->restart(*rates, values);
    for (std::size_t node = 0; is_full_ && node < base_.nodes; ++node)
      excess -= std::exchange(values[(count_ + 2) * base_.size() + node], 0);
  });
  if (carried_) carried_->note_slopes(*rates);
  return excess;
}

void SpectrumRun::start_average() { is_averaging_ = true; }

std::vector<double> SpectrumRun::state() {
  std::vector<double> point(base_.components * base_.nodes);
  read_lane(base_, 0, stepper_->state(), point);
  return point;
}

void SpectrumRun::archive(Archive& io) {
  io(*stepper_, underflow_, scales_, frame_, error_scales_, rounding_, allowance_, rounds_, is_averaging_,
     cut_, obstacle_, speed_, last_move_, excess_growth_, compared_time_);
  if (carried_) io(*carried_);
}

}  // namespace syncscape
