#include "sim/stepping/progress_watch.hpp"

#include <algorithm>

namespace syncscape {

void ProgressWatch::take_as_usual(std::span<const Motion> motions) {
  variables_.resize(motions.size());
  for (std::size_t k = 0; k < motions.size(); ++k)
    variables_[k].usual = std::max(variables_[k].usual, motions[k].peak);
}

void ProgressWatch::look(std::span<const Motion> motions) {
  is_growing_ = false;
  for (std::size_t k = 0; k < motions.size(); ++k) {
    Variable& variable = variables_[k];
    if (!(motions[k].peak > variable.record)) continue;
    is_growing_ =
        is_growing_ || (variable.has_grown(motions[k].peak) && motions[k].peak > 1.001 * variable.record);
    variable.record = motions[k].peak;
  }
}

bool ProgressWatch::runs_away(double time, std::size_t attempts, double end) {
  for (Variable& variable : variables_) {
    if (variable.runaway.look(variable.record, time, attempts, end) && variable.has_grown(variable.record) &&
        variable.record > 1e3 * variable.expected)
      return true;
  }
  return false;
}

bool ProgressWatch::blows_up(std::span<const Motion> motions, double step) const {
  for (std::size_t k = 0; k < motions.size(); ++k) {
    const auto [size, speed, peak] = motions[k];
    if (variables_[k].has_grown(size) && size > peak / 2 && !(speed * step < 1e-4 * size)) return true;
  }
  return false;
}

FailureKind ProgressWatch::check(std::span<const Motion> motions, double time_gained, double time_left,
                                 double tolerance, bool may_chatter) {
  const bool gathers_pace = time_gained > 4 * best_gain_;
  best_gain_ = std::max(best_gain_, time_gained);
  const double step = time_gained / attempts_between_checks;
  const double attempts_left = time_left / step;
  bool escapes = false;
  double largest_move = 0;
  for (std::size_t k = 0; k < motions.size(); ++k) {
    Variable& variable = variables_[k];
    variable.streak = variable.record > variable.checked_record ? variable.streak + 1 : 0;
    if (variable.streak <= 1) variable.streak_start = variable.record;
    variable.checked_record = variable.record;
    escapes = escapes || (variable.has_grown(variable.record) && variable.streak >= 4 &&
                          variable.record > 1.5 * variable.streak_start);
    if (motions[k].peak > 0) largest_move = std::max(largest_move, step * motions[k].speed / motions[k].peak);
  }
  // An orbit that escapes often turns stiff as it goes, and would take for ever to overflow.
  if (escapes && time_gained < best_gain_ / 300 && attempts_left > 1e6) return FailureKind::unbounded;
  // A step across a jump is of first order, so it moves the state by little more than the tolerance.
  if (may_chatter && largest_move < 1e3 * tolerance && attempts_left > 3e7) return FailureKind::chattering;
  if (gathers_pace) return FailureKind::none;
  if (attempts_left > 1e11 && !is_growing_) return FailureKind::stalled;
  if (attempts_left > 1e13) return escapes ? FailureKind::unbounded : FailureKind::stalled;
  return FailureKind::none;
}

}  // namespace syncscape
