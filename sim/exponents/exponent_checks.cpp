#include "sim/exponents/exponent_checks.hpp"

#include <array>

namespace syncscape {
namespace {

struct WitnessWords {
  Witness witness;
  const char* name;
  const char* cause;
};

constexpr std::array witness_words{
    WitnessWords{
        Witness::zero_exponent, "zero_exponent",
        "There is no exponent, since the linearized equations do not carry the direction of the flow "
        "along the orbit, even at a far tighter tolerance. Lower measure.tolerance or time.max_step."},
    WitnessWords{Witness::divergence, "divergence",
                 "There are no exponents, since they do not add up to the mean rate at which volumes change. "
                 "For a flow, lower measure.tolerance or time.max_step."},
    WitnessWords{
        Witness::stationarity, "stationarity",
        "There is no exponent, since the first and last parts of its average differ, even after a far "
        "longer transient. The orbit has not settled, or the equations drift with t. Raise "
        "time.transient or measure.averaging_time."},
    WitnessWords{Witness::tighter_tolerance, "tighter_tolerance",
                 "There is no exponent, since its value keeps changing as the tolerance is tightened. Lower "
                 "measure.tolerance or time.max_step."},
    WitnessWords{Witness::nearby_orbits, "nearby_orbits",
                 "There is no exponent, since two nearby orbits part at another rate than the linearized "
                 "equations give. Lower measure.tolerance, or make steep switches in the equations gentler."},
};

const char* cause_of(Obstacle obstacle, const char* otherwise) {
  switch (obstacle) {
    case Obstacle::jump:
      return "There is no exponent, since the orbit crosses a jump of F, H or the link, whose effect the "
             "linearized equations leave out. Write the switch with a steep tanh, in unit.equations or the "
             "coupling.";
    case Obstacle::cut:
      return "There is no exponent, since F or H is not periodic in a variable on a circle, and so jumps at "
             "each turn, which the linearized equations leave out. Make the equations periodic, or remove "
             "unit.period.";
    case Obstacle::underflow:
      return "There is no exponent, since a variable that should recover falls below 1e-280, where numbers "
             "end. "
             "Use its logarithm as the variable in unit.equations.";
    case Obstacle::none: break;
  }
  return otherwise;
}

}  // namespace

SelfChecks checks_of(const Exponent& exponent) {
  SelfChecks checks;
  for (const auto& [witness, name, cause] : witness_words) {
    if (!exponent.has_consulted(witness)) continue;
    const bool passed = !exponent.is_doubted_by(witness);
    checks.push_back({name, passed, passed ? "" : cause_of(exponent.obstacle, cause)});
  }
  return checks;
}

}  // namespace syncscape
