#include "sim/stepping/stepper.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace syncscape {

Stepper::Stepper(VectorField& field, const StepperStart& start)
    : field_(field), layout_(field.layout()), runs_(start.runs), end_(start.end) {
  times_.fill(start.time);
  began_ = times_;
  if (std::ranges::any_of(field.model().periods, [](double period) { return period > 0; }))
    turns_ = layout_.buffer();
}

const Buffer& Stepper::state() {
  Buffer& latest = latest_state();
  reduce(latest);
  return latest;
}

void Stepper::change_state(const std::function<void(Buffer&)>& change) {
  change(latest_state());
  restart();
}

void Stepper::archive(Archive& io) {
  io(times_, began_, failures_, turns_, latest_state());
  archive_method(io);
}

void Stepper::reduce(Buffer& state) {
  const Model& model = field_.model();
  for (std::size_t variable = 0; !turns_.empty() && variable < model.periods.size(); ++variable) {
    const double period = model.is_map ? model.period(variable) : model.wrap_period(variable);
    const std::size_t first = variable * layout_.stride();
    if (period > 0) kernels().reduce(period, layout_.stride(), &state[first], &turns_[first]);
  }
}

bool Stepper::any_running(double until) const {
  for (std::size_t lane = 0; lane < runs_; ++lane) {
    if (is_running(lane, until)) return true;
  }
  return false;
}

void Stepper::move_clocks(double time) {
  began_ = times_;
  for (std::size_t lane = 0; lane < runs_; ++lane) {
    if (!failures_[lane]) times_[lane] = time;
  }
}

void Stepper::fail_lanes_not_finite(const Buffer& state) {
  LaneValues size;
  kernels().largest(layout_, state.data(), size);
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

double step_factor(double ratio, int order) {
  if (std::isnan(ratio)) return 0.2;
  // The bits of a double are nearly linear in its logarithm. This gives ratio^(−1/order) to 7%, far faster
  // than std::pow and the same in every C library.
  constexpr auto one = std::bit_cast<std::int64_t>(1.0);
  const auto power =
      std::bit_cast<double>(one - (std::bit_cast<std::int64_t>(std::abs(ratio)) - one) / order);
  return std::clamp(0.82 * power, 0.2, 5.0);
}

}  // namespace syncscape
