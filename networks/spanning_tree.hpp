// What decides whether a spanning tree, along which one node reaches all others, can synchronize a network.
#pragma once

#include <algorithm>

#include "networks/components.hpp"

namespace syncscape {

/// Groups of nodes that receive no input from outside. There is a spanning tree exactly if there is one.
std::size_t count_sources(const Network& network);

inline bool has_negative_link(const Network& network) {
  return std::ranges::any_of(network.weights, [](double weight) { return weight < 0; });
}

}  // namespace syncscape
