// What a method did to a network.
#pragma once

#include <map>

#include "networks/network.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

/// A weight of 0 is no link.
struct LinkChange {
  Node source;
  Node target;
  double before;
  double after;

  SYNCSCAPE_NAMED_FIELDS(source, target, before, after)
};

/// By target and then source. The networks have the same nodes.
std::vector<LinkChange> changed_links(const Network& before, const Network& after);

/// How many nodes have each in-degree Σ_j A_ij, and each out-degree Σ_j A_ji.
struct DegreeCounts {
  std::map<double, std::size_t> in;
  std::map<double, std::size_t> out;
};

DegreeCounts count_degrees(const Network& network);

}  // namespace syncscape
