// One lane of a stepper, as if its run were alone. A stepper of several lanes must have one node.
#pragma once

#include "sim/stepping/stepper.hpp"

namespace syncscape {

class StepperLane {
 public:
  /// The stepper must outlive this.
  StepperLane(Stepper& stepper, std::size_t lane) : stepper_(stepper), lane_(lane) {}

  std::size_t number() const { return lane_; }
  double time() const { return stepper_.time(lane_); }
  double began() const { return stepper_.began(lane_); }
  /// 0 if the last one was rejected.
  double step() const { return time() - began(); }
  const Failure& failure() const { return stepper_.failure(lane_); }

  // See Stepper. The buffers have the layout of one lane, and last until the stepper next changes.
  bool retake() { return stepper_.retake(lane_); }
  const double* states_within(const double* weights) { return stepper_.states_within(lane_, weights); }
  const Buffer& state() { return own(stepper_.state(), state_); }
  const Buffer& turns() { return own(stepper_.turns(), turns_); }
  /// For an adaptive method.
  const Buffer& rates() { return own(*stepper_.rates(), rates_); }

  void change_state(const std::function<void(Buffer&)>& change) {
    const Layout& layout = stepper_.layout();
    if (layout.lanes == 1) return stepper_.change_state(change);
    const auto change_own = [&](Buffer& all) {
      own(all, state_);
      change(state_);
      for (std::size_t k = 0; k < layout.components; ++k)
        all[layout.index(k, 0, lane_)] = state_[k * widest_vector];
    };
    stepper_.change_state(change_own, LaneSet{1} << lane_);
  }

 private:
  const Buffer& own(const Buffer& all, Buffer& copy) const {
    const Layout& layout = stepper_.layout();
    // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): it is the stepper's own
    if (layout.lanes == 1 || all.empty()) return all;
    if (copy.empty()) copy = Layout{layout.components, 1, 1}.buffer();
    for (std::size_t k = 0; k < layout.components; ++k)
      copy[k * widest_vector] = all[layout.index(k, 0, lane_)];
    return copy;
  }

  Stepper& stepper_;
  std::size_t lane_;
  Buffer state_;
  Buffer rates_;
  Buffer turns_;
};

}  // namespace syncscape
