// Tells why an adaptive run has all but stopped: its orbit escapes, it chatters at a switch, or it has
// stalled.
#pragma once

#include <span>
#include <vector>

#include "sim/stepping/failure.hpp"
#include "sim/stepping/runaway_watch.hpp"
#include "support/archive.hpp"

namespace syncscape {

/// How large one variable is and how fast it changes, each the most over the nodes.
struct Motion {
  double size;
  double speed;
  double peak;  ///< its largest size of late; a period for a variable on a circle
};

/// For one run. It compares each variable only with its own past.
class ProgressWatch {
 public:
  static constexpr std::size_t attempts_between_checks = 4096;

  /// Sets the sizes from which growth is counted, or raises them.
  void take_as_usual(std::span<const Motion> motions);

  /// Gives a variable's size on the attractor of a lone unit. Only then can it be said to run away.
  void expect(std::size_t variable, double size) { variables_[variable].expected = size; }

  /// After a look: whether a variable is far beyond that size too, and plainly goes on rising.
  bool runs_away(double time, std::size_t attempts, double end);

  /// Notes the variables' sizes between checks.
  void look(std::span<const Motion> motions);

  /// Whether a variable far beyond its usual size was larger than ever at the last look.
  bool is_growing() const { return is_growing_; }

  /// Whether such a variable still grows noticeably within a step so short that the clock barely moves.
  bool blows_up(std::span<const Motion> motions, double step) const;

  /// Takes the time gained since the last check. `may_chatter` says that the rates can jump, and that neither
  /// stiffness nor a limit explains the steps.
  FailureKind check(std::span<const Motion> motions, double time_gained, double time_left, double tolerance,
                    bool may_chatter);

  void archive(Archive& io) { io(variables_, best_gain_, is_growing_); }

 private:
  struct Variable {
    double usual = 0;
    double expected = infinity;
    double record = 0;
    double checked_record = 0;  ///< at the last check
    double streak_start = 0;    ///< the record before the checks that have each seen a new one
    std::size_t streak = 0;
    RunawayWatch runaway;

    bool has_grown(double size) const { return size > 1e3 * usual; }
    void archive(Archive& io) { io(usual, expected, record, checked_record, streak_start, streak, runaway); }
  };

  std::vector<Variable> variables_;
  double best_gain_ = 0;
  bool is_growing_ = false;
};

}  // namespace syncscape
