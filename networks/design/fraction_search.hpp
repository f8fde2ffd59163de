// Rational factors on the inputs of a few nodes that give a small component one eigenvalue.
#pragma once

#include "networks/network.hpp"

namespace syncscape {

/// Factors for a component's nodes, and the one eigenvalue that it then has.
struct Scaling {
  std::vector<double> factors;
  double eigenvalue;

  /// The λ at which this node keeps its weights.
  double keeps_at(std::size_t member) const { return eigenvalue / factors[member]; }
};

/// All that are found for the first `members` nodes, at most 30. The weights are whole, and at most 10⁴.
std::vector<Scaling> search_fractions(const Network& part, std::size_t members);

}  // namespace syncscape
