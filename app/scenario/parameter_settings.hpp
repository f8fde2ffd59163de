// A parameter is a number, a list with one value a node, { file = "..." } or { mean, std }.
#pragma once

#include "app/scenario/input_files.hpp"
#include "networks/network.hpp"

namespace syncscape {

double read_mean(const Entry& parameter, InputFiles& files);

struct NodeParameter {
  std::vector<double> values;  ///< one a node; empty if all are equal
  double mean;                 ///< over these nodes, which may be only some of those in a file
};

NodeParameter read_node_values(const Entry& parameter, const Network& network, std::uint64_t seed,
                               InputFiles& files);

}  // namespace syncscape
