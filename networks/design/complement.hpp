// The generalized complement, Eq. 7 of Nishikawa and Motter.
#pragma once

#include "networks/network.hpp"

namespace syncscape {

/// A_ij becomes α − A_ij for i ≠ j. That maps m to α n (n − 1) − m, and λ_i to α n − λ_i.
Network complement(const Network& network, double alpha);

}  // namespace syncscape
