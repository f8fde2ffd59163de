// Follows a lone unit from one start until it is clear what each variable does in the long run.
#pragma once

#include "sim/runs/pilot_orbit.hpp"
#include "sim/runs/rest_point.hpp"

namespace syncscape {

enum class PilotOutcome : std::uint8_t {
  rests,
  moves,
  unsettled,  ///< some variable was still on its way when the steps ran out
  timeless,   ///< nothing in it has a time scale, as in θ' = 1 or x' = −x³
  diverges,
};

/// What one variable does in the last stretch.
enum class Habit : std::uint8_t {
  stays,     ///< at a value other than 0
  vanishes,  ///< it stays at 0, or is on its way there
  cycles,
  turns,    ///< round a circle, declared or not
  drifts,   ///< ever further in one direction
  wanders,  ///< none of these, so far
};

class Pilot {
 public:
  /// The slopes must outlive it.
  Pilot(const Unit& unit, const UnitSlopes& slopes, std::vector<double> start, double max_step);

  PilotOutcome outcome() const { return outcome_; }
  const UnitSlopes& slopes() const { return slopes_; }
  const PilotOrbit& orbit() const { return orbit_; }
  const std::vector<double>& start() const { return start_; }
  const std::vector<double>& drives() const { return drives_; }
  /// The variable's period, declared or hidden; 0 if it has none.
  double turn(std::size_t variable) const { return turns_[variable]; }
  /// Empty unless it rests.
  const std::vector<double>& rest() const { return rest_; }

  // The others are for a unit that does not diverge.
  Habit habit(std::size_t variable) const;
  const Course& late(std::size_t variable) const { return orbit_.stretches().back().courses[variable]; }
  /// Only the lowest and the highest value, from the start on.
  Course whole(std::size_t variable) const;
  std::vector<double> last_state() const;
  /// NaN unless the variable has cycles that F or DH feels.
  double cycle_time(std::size_t variable) const;
  /// The time after which no variable's range changed much.
  double settling_time() const;

 private:
  PilotOutcome fly();
  const Course& earlier(std::size_t variable) const;
  bool is_rounding(std::size_t variable) const;
  bool has_calmed(std::size_t variable) const;
  bool is_steady(std::size_t variable) const;
  bool finds_rest(bool must_be_near);

  const UnitSlopes& slopes_;
  std::vector<double> start_;
  std::vector<double> drives_;
  std::vector<double> turns_;
  std::vector<std::size_t> bound_;  ///< the variables that are not free
  PilotOrbit orbit_;
  std::vector<double> induced_;  ///< by the last values of the others, whose rounding a variable inherits
  std::vector<double> rest_;
  PilotOutcome outcome_;
};

}  // namespace syncscape
