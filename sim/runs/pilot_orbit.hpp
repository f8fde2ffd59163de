// Follows a lone unit through stretches of time that double, and says what each variable did in each.
#pragma once

#include "sim/stepping/stepper.hpp"

namespace syncscape {

/// Of one variable in one stretch. A phase is counted with its whole turns.
struct Course {
  double low = infinity;
  double high = -infinity;
  double mean = 0;
  double spread = 0;  ///< the standard deviation
  double cycles = 0;  ///< how often it rose through its mean

  double range() const { return high - low; }
  double largest() const { return std::max(-low, high); }
};

struct PilotStretch {
  double end = 0;
  double length = 0;
  std::size_t steps = 0;
  std::vector<Course> courses;
};

class PilotOrbit {
 public:
  /// The first stretch lasts `first_time` at most.
  PilotOrbit(const Unit& unit, std::span<const double> start, double first_time, double max_step);

  /// Adds a stretch. False if the orbit failed in it.
  bool extend();

  const std::vector<PilotStretch>& stretches() const { return stretches_; }
  std::size_t steps() const { return steps_; }
  /// The times and states of the last stretch, from its start on.
  const std::vector<double>& times() const { return times_; }
  std::span<const double> state(std::size_t point) const {
    return std::span(states_).subspan(point * layout_.components, layout_.components);
  }

 private:
  void keep_point();
  Course course_of(std::size_t variable) const;

  Layout layout_;
  VectorField field_;
  std::unique_ptr<Stepper> stepper_;
  double first_time_;
  std::size_t steps_ = 0;
  std::vector<PilotStretch> stretches_;
  std::vector<double> times_;
  std::vector<double> states_;
};

}  // namespace syncscape
