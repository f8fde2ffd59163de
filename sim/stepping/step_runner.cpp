#include "sim/stepping/step_runner.hpp"

#include <utility>

namespace syncscape {

StepRunner::StepRunner(StepPasses passes, VectorField& field)
    : field_(field),
      passes_(std::move(passes)),
      stages_(passes_.stored_batches * field.layout().size() + widest_vector),
      dense_weights_(passes_.dense_weights ? Tableau::most_stages * max_lanes : 0),
      step_weights_(passes_.weights.size()),
      arrays_(field.arrays()) {
  arrays_[stages_array] = stages_.data();
  arrays_[dense_weights_array] = dense_weights_.data();
  arrays_[step_array] = step_weights_.data();
}

void StepRunner::take_kicks_from(const Noise& noise) {
  arrays_[kicks_array] = noise.kicks().data();
  arrays_[kick_scale_array] = noise.scale().data();
}

void StepRunner::set_time(const Clocks& clocks, double fraction) {
  for (std::size_t i = 0; i < max_lanes; ++i) field_.time()[i] = clocks.began[i] + fraction * clocks.step[i];
}

inline void StepRunner::run(std::span<FieldPass> passes, const Clocks& clocks) {
  for (FieldPass& pass : passes) {
    if (pass.senders && field_.links_read_time()) set_time(clocks, passes_.fractions[pass.senders->stage]);
    field_.run(pass, arrays_);
  }
}

void StepRunner::step(StepEnds& ends, const Clocks& clocks) {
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

void StepRunner::interpolate(StepEnds& ends, const Clocks& clocks, const LaneValues& fractions,
                             LaneSet wanted) {
  arrays_[error_array] = ends.error.data();
  arrays_[fractions_array] = fractions.data();
  if (!std::exchange(has_dense_stages_, true)) run(passes_.dense_stages, clocks);
  if (passes_.dense_weights)
    passes_.dense_weights->run_lanes(arrays_, field_.layout().lanes, wanted, max_lanes);
  field_.run_lanes(passes_.dense_output, arrays_, wanted);
}

const double* StepRunner::interpolate_lane(std::size_t lane, const double* weights) {
  const Layout& layout = field_.layout();
  const std::size_t size = layout.components * widest_vector;
  if (lane_states_.empty()) lane_states_.resize(layout.lanes * size);
  Arrays& own = lane_arrays_;
  for (const StepArray array :
       {before_array, rates_before_array, rates_after_array, stages_array, step_array})
    own[array] = arrays_[array] + lane;
  own[dense_weights_array] = weights;
  own[error_array] = &lane_states_[lane * size];
  passes_.lane_output.value().run(own, 0, widest_vector);  // NOLINT(bugprone-unchecked-optional-access)
  return own[error_array];
}

}  // namespace syncscape
