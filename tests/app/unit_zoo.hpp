// Units from many fields, and the same units in other units of measure, for tests of what must not depend on
// those.
#pragma once

#include <array>
#include <string>
#include <vector>

namespace syncscape {

struct ZooVariable {
  std::string name;
  std::string rate;  ///< the right side of its equation
  std::array<double, 2> box;
  double period = 0;
};

struct ZooUnit {
  std::string name;
  std::vector<ZooVariable> variables;
  std::string parameters = "{}";  ///< as TOML
  double duration;                ///< some tens of its own periods
  double strength;                ///< one at which coupling in all variables is clearly stable
  bool is_map = false;
  bool keeps_moving = true;  ///< it is an autonomous flow that does not come to rest
};

/// The catalogue, and then units of ecology, epidemics, lasers, chemistry, neurons and mechanics.
std::vector<ZooUnit> unit_zoo();

struct Rescaling {
  double time = 1;              ///< the new t is this times the old one
  std::vector<double> factors;  ///< the same for each variable; empty for 1
  bool reverses_equations = false;
};

/// The keys of a scenario that describe the unit, its start and its times.
std::string rescaled_scenario(const ZooUnit& unit, const Rescaling& rescaling);

}  // namespace syncscape
