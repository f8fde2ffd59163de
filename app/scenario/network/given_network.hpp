// A network that a program hands over in memory. It joins the scenario's input files, so its study can be
// stored, resumed and repeated like any other.
#pragma once

#include "app/scenario/settings.hpp"
#include "networks/network.hpp"

namespace syncscape {

/// The bytes of that file. They do not depend on the order of the links. `labels` may be empty.
std::string given_network_file(std::size_t nodes, std::span<const Link> links,
                               std::vector<std::string> labels);

bool is_given_network(std::string_view bytes);

/// It obeys network.rows and network.weight = false, as a matrix does.
Network read_given_network(const InputFiles::File& file, Settings& settings);

/// Drops the keys that say how to build or read the scenario's own network, before a given one replaces it.
void forget_network_source(Settings& settings);

}  // namespace syncscape
