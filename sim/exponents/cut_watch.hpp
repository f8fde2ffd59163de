// Notices when a variable on a circle starts a new turn at which F or the coupling jumps.
#pragma once

#include "sim/stepping/stepper.hpp"

namespace syncscape {

class CutWatch {
 public:
  /// The unit must outlive the watch. The layout is that of the state, with one lane.
  CutWatch(const Unit& unit, const Layout& layout);

  /// Whether the turns since the last call have crossed a jump. `state` is from after those turns.
  bool finds_jump(const Buffer& turns, const double* state, double time);

  void archive(Archive& io) { io(turns_); }

 private:
  bool jumps_beside(const double* state, std::size_t node, std::size_t variable, double time) const;

  const Unit& unit_;
  Layout layout_;
  bool is_aperiodic_;
  std::vector<double> turns_;
};

}  // namespace syncscape
