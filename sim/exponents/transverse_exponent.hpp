// The largest exponent of perturbations that break synchrony, from the tangent dynamics of the whole network:
//   v_i' = DF v_i + ε̄ Σ_j A_ij DH (v_j − v_i).
#pragma once

#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/checkpointer.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// One exponent for each value of ε̄.
std::vector<Exponent> transverse_exponents(const Unit& unit, const Network& network,
                                           std::span<const double> strengths, const Averaging& averaging,
                                           int threads = 1, const ProgressReport& progress = {},
                                           Checkpointer checkpointer = {});

struct CoupledNetwork {
  const Unit* unit;
  Averaging averaging;
  const Network* network;
  double strength;  ///< ε̄
};

/// The same for each of several networks. Neighbours with equal units and averagings follow one orbit, and
/// all the orbits must be able to share steps.
std::vector<Exponent> transverse_exponents(std::span<const CoupledNetwork> networks, int threads = 1,
                                           const ProgressReport& progress = {},
                                           Checkpointer checkpointer = {});

}  // namespace syncscape
