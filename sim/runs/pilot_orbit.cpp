#include "sim/runs/pilot_orbit.hpp"

#include <cmath>

#include "support/work_scope.hpp"

namespace syncscape {

PilotOrbit::PilotOrbit(const Unit& unit, std::span<const double> start, double first_time, double max_step)
    : layout_{unit.model->dimension(), 1, 1}, field_(*unit.model, nullptr, layout_), first_time_(first_time) {
  for (std::size_t k = 0; k < unit.parameters.size(); ++k) field_.parameter(k).fill(unit.parameters[k]);
  StepperStart beginning{layout_.buffer(), 0, first_time};
  write_lane(layout_, 0, start, beginning.state);
  stepper_ = make_stepper(unit, {.tolerance = 1e-7, .max_step = max_step}, field_, std::move(beginning));
}

bool PilotOrbit::extend() {
  const double began = stepper_->time(0);
  const double until = stretches_.empty() ? first_time_ : 2 * began;
  // An orbit that speeds up must not take all the steps in one stretch.
  const std::size_t last_step = 3 * steps_ + 256;
  times_.clear();
  states_.clear();
  keep_point();
  while (steps_ < last_step && stepper_->advance(until) && !stepper_->failure(0)) {
    throw_if_stopped();
    if (stepper_->time(0) == times_.back()) continue;
    ++steps_;
    keep_point();
  }
  if (stepper_->failure(0)) return false;
  PilotStretch& stretch =
      stretches_.emplace_back(PilotStretch{times_.back(), times_.back() - began, times_.size() - 1});
  for (std::size_t k = 0; k < layout_.components; ++k) stretch.courses.push_back(course_of(k));
  return true;
}

void PilotOrbit::keep_point() {
  const Model& model = field_.model();
  const Buffer& state = stepper_->state();
  times_.push_back(stepper_->time(0));
  for (std::size_t k = 0; k < layout_.components; ++k) {
    const std::size_t index = layout_.index(k, 0, 0);
    const bool has_turned = !model.is_map && model.period(k) > 0;
    states_.push_back(state[index] + (has_turned ? model.period(k) * stepper_->turns()[index] : 0));
  }
}

Course PilotOrbit::course_of(std::size_t variable) const {
  const auto value = [&](std::size_t point) { return state(point)[variable]; };
  const auto time_average = [&](const auto& function) {
    double sum = 0;
    for (std::size_t point = 1; point < times_.size(); ++point) {
      const double share = (times_[point] - times_[point - 1]) / (times_.back() - times_.front());
      sum += share * (function(value(point - 1)) + function(value(point))) / 2;
    }
    return sum;
  };
  Course course;
  for (std::size_t point = 0; point < times_.size(); ++point) {
    course.low = std::min(course.low, value(point));
    course.high = std::max(course.high, value(point));
  }
  course.mean = course.low + time_average([&](double x) { return x - course.low; });
  if (course.range() == 0) return course;
  const auto square = [&](double x) { return std::pow((x - course.mean) / course.range(), 2); };
  course.spread = course.range() * std::sqrt(time_average(square));

  // Two levels, so that a ripple near the mean is no cycle.
  const double below = course.mean - std::min(course.spread, course.mean - course.low) / 4;
  const double above = course.mean + std::min(course.spread, course.high - course.mean) / 4;
  bool is_below = false;
  for (std::size_t point = 0; point < times_.size(); ++point) {
    if (is_below && value(point) > above) ++course.cycles;
    is_below = value(point) < below || (is_below && value(point) <= above);
  }
  return course;
}

}  // namespace syncscape
