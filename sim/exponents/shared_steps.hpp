// Which orbits of lone units can be stepped side by side, in the lanes of one vector.
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/group_by.hpp"

namespace syncscape {

struct OrbitSubject {
  const Unit* unit;  ///< null for an orbit that must go alone
  Averaging averaging;
};

/// Cuts the subjects into groups that can share steps, but leaves a group for each thread.
std::vector<Indices> sharing_steps(std::span<const OrbitSubject> subjects, int threads);

}  // namespace syncscape
