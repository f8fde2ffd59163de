#include "sim/stepping/runge_kutta.hpp"

#include <utility>

namespace syncscape {

RungeKutta::RungeKutta(const Tableau& tableau, VectorField& field, StepUse use)
    : tableau_(tableau),
      field_(field),
      passes_(build_step_passes(tableau, field, use)),
      stages_(passes_.stored_batches * field.layout().size() + widest_vector),
      dense_weights_(passes_.dense_weights ? Tableau::most_stages * max_lanes : 0),
      step_weights_(passes_.weights.size()),
      arrays_(field.arrays()) {
  arrays_[stages_array] = stages_.data();
  arrays_[dense_weights_array] = dense_weights_.data();
  arrays_[step_array] = step_weights_.data();
}

void RungeKutta::take_kicks_from(const Noise& noise) {
  arrays_[kicks_array] = noise.kicks().data();
  arrays_[kick_scale_array] = noise.scale().data();
}

void RungeKutta::set_time(const Clocks& clocks, double fraction) {
  for (std::size_t i = 0; i < max_lanes; ++i) field_.time()[i] = clocks.began[i] + fraction * clocks.step[i];
}

inline void RungeKutta::run(std::span<FieldPass> passes, const Clocks& clocks) {
  for (FieldPass& pass : passes) {
    if (pass.senders && field_.links_read_time()) set_time(clocks, tableau_.fractions[pass.senders->stage]);
    field_.run(pass, arrays_);
  }
}

void RungeKutta::step(StepEnds& ends, const Clocks& clocks) {
  arrays_[before_array] = ends.before.data();
  arrays_[rates_before_array] = ends.rates_before.data();
  arrays_[after_array] = ends.after.data();
  arrays_[rates_after_array] = ends.rates_after.data();
  arrays_[error_array] = ends.error.data();
  arrays_[step_array] = clocks.step.data();
  arrays_[began_array] = clocks.began.data();
  run(passes_.step, clocks);
  if (field_.uses_time()) set_time(clocks, 1);
  has_dense_stages_ = false;
}

void RungeKutta::interpolate(StepEnds& ends, const Clocks& clocks, const LaneValues& fractions) {
  arrays_[error_array] = ends.error.data();
  arrays_[fractions_array] = fractions.data();
  if (!std::exchange(has_dense_stages_, true)) run(passes_.dense_stages, clocks);
  if (passes_.dense_weights) passes_.dense_weights->run(arrays_, 0, max_lanes);
  field_.run(passes_.dense_output, arrays_);
}

}  // namespace syncscape
