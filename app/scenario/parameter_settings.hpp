// A parameter is a number, a list with one value a node, { file = "..." } or { mean, std }.
#pragma once

#include "app/scenario/input_files.hpp"

namespace syncscape {

double read_mean(const Entry& parameter, InputFiles& files);

/// One value a node; empty if all are equal.
std::vector<double> read_node_values(const Entry& parameter, std::size_t nodes, std::uint64_t seed,
                                     InputFiles& files);

}  // namespace syncscape
