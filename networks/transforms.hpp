// Networks made from another. Nodes keep their names.
#pragma once

#include <cstdint>

#include "networks/network.hpp"
#include "support/errors.hpp"

namespace syncscape {

/// Every link runs the other way.
Network reversed(const Network& network);

/// Strong: each node reaches each other along links. Weak: it would if all links ran both ways.
enum class Connection : std::uint8_t { strong, weak };

/// Of several that are as large, the one with the earliest node.
Network largest_component(const Network& network, Connection connection);

/// The inputs of each node that has any are scaled to sum to 1. Throws if some sum to 0 or less.
Network with_normalized_inputs(Network network, const Place& asked_at);

/// Its label, or else its number from 0.
std::string node_name(const Network& network, Node node);

}  // namespace syncscape
