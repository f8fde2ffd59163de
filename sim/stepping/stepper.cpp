#include "sim/stepping/stepper.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {

Stepper::Stepper(VectorField& field, const StepperStart& start)
    : field_(field), layout_(field.layout()), runs_(start.runs), end_(start.end), live_(first_lanes(runs_)) {
  clocks_.time.fill(start.time);
  clocks_.began = clocks_.time;
  for (std::size_t lane = 0; lane < runs_; ++lane) clocks_.is_live.set(layout_.lanes, lane, 1);
  if (std::ranges::any_of(field.model().periods, [](double period) { return period > 0; }))
    turns_ = layout_.buffer();
}

const Buffer& Stepper::state() {
  Buffer& latest = latest_state();
  reduce(latest);
  return latest;
}

void Stepper::change_state(const std::function<void(Buffer&)>& change, LaneSet lanes) {
  change(latest_state());
  restart(lanes);
}

void Stepper::fail(std::size_t lane, FailureKind kind) {
  failures_[lane] = {kind, time(lane)};
  clocks_.is_live.set(layout_.lanes, lane, 0);
  live_ &= ~(LaneSet{1} << lane);
}

void Stepper::archive(Archive& io) {
  for (std::size_t lane = 0; lane < runs_; ++lane) archive_lane(io, lane);
}

void Stepper::archive_lane(Archive& io, std::size_t lane) {
  LaneArchive of_lane{io, layout_, lane};
  of_lane(clocks_.time, clocks_.began, turns_, latest_state());
  io(failures_[lane]);
  if (failures_[lane]) fail(lane, failures_[lane].kind);
  archive_method(of_lane);
}

void Stepper::reduce(Buffer& state) {
  const Model& model = field_.model();
  for (std::size_t variable = 0; !turns_.empty() && variable < model.periods.size(); ++variable) {
    const double period = model.is_map ? model.period(variable) : model.wrap_period(variable);
    const std::size_t first = variable * layout_.stride();
    if (period > 0) kernels_.reduce(period, layout_.stride(), &state[first], &turns_[first]);
  }
}

LaneSet Stepper::running(double until) const {
  LaneSet lanes = 0;
  for_lanes(live_, [&](std::size_t lane) { lanes |= LaneSet{time(lane) < until} << lane; });
  return lanes;
}

void Stepper::move_clocks(double time) {
  clocks_.began = clocks_.time;
  for (std::size_t i = 0; i < max_lanes; ++i)
    clocks_.time[i] = clocks_.is_live[i] > 0 ? time : clocks_.began[i];
}

void Stepper::fail_lanes_not_finite(const Buffer& state) {
  LaneValues size;
  kernels_.largest(layout_, state.data(), size);
  for (std::size_t lane = 0; lane < runs_; ++lane) {
    if (failures_[lane] || size[lane] <= largest_value) continue;
    fail(lane, std::isnan(size[lane]) ? FailureKind::not_finite : FailureKind::unbounded);
  }
}

std::unique_ptr<Stepper> make_stepper(const Unit& unit, const Stepping& stepping, VectorField& field,
                                      StepperStart start) {
  if (unit.model->is_map) return make_map_stepper(unit.dither, field, std::move(start));
  return stepping.method->make(stepping, field, std::move(start));
}

}  // namespace syncscape
