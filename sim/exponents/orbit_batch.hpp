// Orbits of lone units that are stepped side by side. They may differ in their parameters, starts and
// numbers.
#pragma once

#include "sim/exponents/orbit.hpp"
#include "sim/exponents/retries.hpp"
#include "sim/exponents/shared_steps.hpp"

namespace syncscape {

/// Each orbit has the bits that it has alone, as long as none waits for another: one that has arrived must
/// be given its next aim before the next attempt.
class OrbitBatch {
 public:
  /// The subjects can share steps, and their units must outlive this. An attempt with a start of its own has
  /// one subject, and no transient.
  OrbitBatch(std::span<const OrbitSubject> subjects, const Linearization& linearization,
             const Attempt& attempt, double end);

  Orbit& operator[](std::size_t lane) { return *orbits_[lane]; }

  /// False, and the orbit stands still, if it cannot reach that time.
  bool aim(std::size_t lane, double until) {
    const bool goes_on = orbits_[lane]->can_reach(until);
    stepper_->aim(lane, goes_on ? until : -infinity);
    aimed_ = (aimed_ & ~(LaneSet{1} << lane)) | LaneSet{goes_on} << lane;
    return goes_on;
  }

  /// Tries a step in the orbits that have an aim. Returns those that took one, past their transient.
  LaneSet attempt() {
    stepper_->advance();
    LaneSet moved = 0;
    for_lanes(aimed_, [&](std::size_t lane) { moved |= LaneSet{orbits_[lane]->takes_step()} << lane; });
    return moved;
  }

  void archive(Archive& io) {
    io(*stepper_);
    for (const auto& orbit : orbits_) io(*orbit);
  }

 private:
  VectorField field_;
  std::unique_ptr<Stepper> stepper_;
  std::vector<std::unique_ptr<Orbit>> orbits_;
  LaneSet aimed_ = 0;
};

}  // namespace syncscape
