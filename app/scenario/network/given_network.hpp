// A network that a program hands over in memory, and values under the names of its nodes. They join the
// scenario's input files, so their study can be stored, resumed and repeated like any other.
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

/// The bytes of a table with a row for each name. `columns` is empty if they have no names.
std::string given_values_file(std::vector<std::string> names, std::vector<std::string> columns,
                              std::vector<double> values);

/// Null unless `value` is { file = NAME }, and names such a table.
const InputFiles::File* find_given_values(const Value& value, const InputFiles& files);

/// A row for each node, or all rows if there is no network. Names must match: unlike a user's file, this
/// table leaves nothing to guess. A row has a value for each of `variables`, or one value if that is empty.
std::vector<double> read_given_values(const InputFiles::File& file, std::string_view key, const Place& place,
                                      const Network* network, std::span<const std::string> variables = {});

}  // namespace syncscape
