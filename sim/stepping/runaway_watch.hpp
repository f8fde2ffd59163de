// Tells early that a variable runs away: each further decade would cost more steps than all before it.
#pragma once

#include <cstddef>

#include "support/statistics.hpp"

namespace syncscape {

/// For one variable of one run. Its rise is cut into legs, in each of which its record grows threefold.
class RunawayWatch {
 public:
  /// Takes the variable's record, and the run's time and attempts so far. True if in the last two legs it
  /// rose no more slowly than before, though the steps shrank, and at that rate the run will never reach
  /// `end`.
  bool look(double record, double time, std::size_t attempts, double end);

  void archive(auto& io) { io(record_, time_, attempts_, rate_, step_, plain_legs_); }

 private:
  // Where the present leg began:
  double record_ = 0;
  double time_ = 0;
  std::size_t attempts_ = 0;
  // Of the last one:
  double rate_ = infinity;
  double step_ = 0;
  std::size_t plain_legs_ = 0;
};

}  // namespace syncscape
