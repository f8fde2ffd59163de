// Sorts runs by the synchronous attractor that they belong to, where a unit has several.
//
// The lone unit is followed from a state of each run, and orbits with like means and spreads form a group.
// That splits too readily rather than too seldom, so each group gets its transverse exponent. Groups stay
// apart only if their exponents differ, or if their orbits have settled in separate places.
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/runs/error_series.hpp"
#include "support/tasks.hpp"

namespace syncscape {

struct Attractor {
  std::vector<std::size_t> runs;
  Exponent exponent;
  bool is_reference = false;  ///< the point's own exponents belong to it
  std::vector<double> rest;   ///< the state, if the orbit rests there; else empty

  SYNCSCAPE_NAMED_FIELDS(runs, exponent, is_reference, rest)
};

struct RunPlace {
  std::size_t run = 0;
  std::vector<double> state;

  SYNCSCAPE_NAMED_FIELDS(run, state)
};

/// Where the runs of a point are, and what is known already.
struct RunPlaces {
  std::vector<RunPlace> ends;    ///< of runs that synchronized
  std::vector<RunPlace> starts;  ///< of the others, if they began near synchrony
  Exponent reference;            ///< measured on the orbit of the synchronous unit

  void add(const Simulation& simulation, std::size_t run, const RunSummary& summary);

  SYNCSCAPE_NAMED_FIELDS(ends, starts, reference)
};

/// Those with the most runs come first. It is empty if all runs belong to the reference.
std::vector<Attractor> find_attractors(const Simulation& simulation, const Unit& synchronous,
                                       const Averaging& averaging, const RunPlaces& places, int threads);

}  // namespace syncscape
