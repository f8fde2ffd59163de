// The orbit on which all nodes, with the mean parameters, can stay equal.
#pragma once

#include <optional>

#include "sim/stepping/simulation.hpp"

namespace syncscape {

/// The unit itself, unless links pull on a node whose senders are equal to it. Then it is the unit with that
/// pull added, and there is none if the pull differs between nodes.
std::optional<Unit> synchronous_unit(const Simulation& simulation);

/// [variable][sample]; empty if the unit diverges.
std::vector<std::vector<double>> lone_orbit(const Unit& unit, const Sampling& sampling, std::uint64_t seed);

}  // namespace syncscape
