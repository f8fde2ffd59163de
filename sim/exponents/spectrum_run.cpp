#include "sim/exponents/spectrum_run.hpp"

#include <cmath>
#include <utility>

namespace syncscape {
namespace {

/// The exact checks cost as much as a step, so they are made in one round of so many.
constexpr std::size_t rounds_between_checks = 8;

}  // namespace

SpectrumRun::SpectrumRun(const Simulation& simulation, std::size_t count, const Shared& shared,
                         std::size_t lane, int threads)
    : simulation_(simulation),
      count_(count),
      base_{simulation.unit.model->dimension(), shared.field.layout().nodes, 1},
      is_full_(count == base_.components * base_.nodes),
      cut_(simulation.unit, base_),
      field_(shared.field),
      lane_(shared.stepper, lane),
      own_field_(*simulation.unit.model, simulation.network.get(), base_, threads),
      scales_(*simulation.unit.model),
      frame_(base_, count, simulation.seed),
      underflow_(own_field_, lane_.state().data()),
      error_scales_(base_.size()),
      allowance_(shared.allowance) {
  set_lanes(std::array{Run{&simulation, 0}}, own_field_);
  const Buffer& start = lane_.state();
  for (std::size_t variable = 0; variable < base_.components; ++variable) {
    for (std::size_t node = 0; node < base_.nodes; ++node)
      scales_.include(variable, std::abs(start[base_.index(variable, node, 0)]));
    if (!simulation.initial.state.empty()) continue;
    for (const double side : simulation.unit.box[variable]) scales_.include(variable, std::abs(side));
  }
  lane_.change_state([&](Buffer& values) { frame_.start_at_random(values, weights()); });
  if (simulation.unit.model->is_map) return;

  carried_.emplace(simulation, own_field_, count, simulation.stepping.tolerance);
  fit_to_state();
  renew_frame();
}

void SpectrumRun::before_attempt() {
  if (std::exchange(is_in_round_, true)) return;
  if (rounds_++ % 2 == 0) underflow_.look(lane_.state().data(), time());
  round_began_ = time();
  steps_in_round_ = 0;
  log_determinant_ = not_a_number;
  if (carried_ || !is_full_ || !is_averaging_ || rounds_ % rounds_between_checks != 0) return;
  Buffer axes = lane_.state();
  Buffer images = field_.layout().buffer();
  frame_.write_axes(axes, weights());
  field_.time().fill(time());
  field_(axes, images);
  log_determinant_ = frame_.log_volume(images, weights());
}

bool SpectrumRun::after_attempt(double until) {
  if (failure() || lane_.step() == 0) return false;
  if (!carried_) {
    end_map_round();
  } else if (!ends_flow_round(carried_->look(lane_, error_scales_), until)) {
    return false;
  }
  is_in_round_ = false;
  return true;
}

bool SpectrumRun::ends_flow_round(CarriedFlow::Step step, double until) {
  // Error control limits what a step does to a vector, so a count of steps is a measure of growth.
  constexpr std::size_t steps_a_round = 4;
  if (step == CarriedFlow::Step::retaken) return false;
  if (step == CarriedFlow::Step::jump && is_averaging_) obstacle_ = Obstacle::jump;
  if (step == CarriedFlow::Step::carried && ++steps_in_round_ < steps_a_round && time() < until) return false;
  fit_to_state();
  const double excess = renew_frame();
  if (is_full_ && is_averaging_) {
    excess_growth_ += excess;
    compared_time_ += time() - round_began_;
  }
  const Buffer& values = lane_.state();
  if (cut_.finds_jump(lane_.turns(), values.data(), time()) && is_averaging_) obstacle_ = Obstacle::cut;
  return true;
}

void SpectrumRun::end_map_round() {
  if (!is_averaging_) fit_to_state();
  const double excess = renew_frame() - log_determinant_;
  if (std::isnan(excess)) return;
  excess_growth_ += excess;
  ++compared_time_;
}

/// Sets the units, and what error each component of a tangent may have.
void SpectrumRun::fit_to_state() {
  const Buffer& values = lane_.state();
  const std::size_t stride = base_.stride();
  for (std::size_t variable = 0; !is_averaging_ && variable < base_.components; ++variable) {
    for (std::size_t node = 0; node < base_.nodes; ++node)
      scales_.include(variable, std::abs(values[variable * stride + node]));
  }
  if (!carried_) return;

  const Buffer& rates = lane_.rates();
  const double tolerance = simulation_.stepping.tolerance;
  const double step = lane_.step();
  if (rounds_ % rounds_between_checks == 0) {
    LaneValues lengths;
    lengths.fill(step);
    own_field_.time().fill(time());
    own_field_.bound_rounding(values.data(), lengths, Rounded::state, rounding_);
  }
  const Layout& layout = field_.layout();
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
        allowance_[layout.index(vector * base_.components + variable, i - variable * stride,
                                lane_.number())] = allowed;
    }
  }
  if (is_real_move(step * speed_, tolerance)) last_move_ = time();
}

/// Returns the logarithm of the growth in volume, less the integral of a flow's divergence.
double SpectrumRun::renew_frame() {
  double excess = 0;
  const Buffer* rates = carried_ ? &lane_.rates() : nullptr;
  lane_.change_state([&](Buffer& values) {
    excess = frame_.orthonormalize(values, weights());
    if (!carried_) return;
    carried_->restart(*rates, values);
    for (std::size_t node = 0; is_full_ && node < base_.nodes; ++node)
      excess -= std::exchange(values[(count_ + 2) * base_.size() + node], 0);
  });
  if (carried_) carried_->note_slopes(lane_.rates());
  return excess;
}

void SpectrumRun::start_average() { is_averaging_ = true; }

std::vector<double> SpectrumRun::state() {
  std::vector<double> point(base_.components * base_.nodes);
  read_lane(base_, 0, lane_.state(), point);
  return point;
}

void SpectrumRun::archive(Archive& io) {
  io(underflow_, scales_, frame_, error_scales_, rounding_, rounds_, is_in_round_, round_began_,
     steps_in_round_, is_averaging_, cut_, obstacle_, speed_, last_move_, excess_growth_, compared_time_);
  if (carried_) io(*carried_);
}

}  // namespace syncscape
