#include "networks/design/whole_matrix.hpp"

#include <algorithm>

#include "networks/spectra/mersenne.hpp"
#include "support/random.hpp"

namespace syncscape {

WholeMatrix to_whole_matrix(const Network& network) {
  WholeMatrix matrix(network.nodes());
  for (const Link& link : list_links(network))
    matrix.add(link.target, link.source, static_cast<std::int64_t>(link.weight));
  return matrix;
}

Network to_network(const WholeMatrix& matrix) {
  Network network;
  for (Node target = 0; target < matrix.nodes; ++target) {
    for (Node source = 0; source < matrix.nodes; ++source) {
      if (matrix.at(target, source) == 0) continue;
      network.sources.push_back(source);
      network.weights.push_back(static_cast<double>(matrix.at(target, source)));
    }
    network.row_start.push_back(network.links());
  }
  return network;
}

double scatter_bound(const WholeMatrix& matrix) {
  return static_cast<double>(matrix.square_trace) -
         static_cast<double>(matrix.total * matrix.total) / static_cast<double>(matrix.nodes - 1);
}

bool has_least_spread(const WholeMatrix& matrix) {
  const auto modes = static_cast<std::int64_t>(matrix.nodes - 1);
  const std::int64_t lower = matrix.total / modes;
  const std::int64_t raised = matrix.total % modes;
  if (matrix.square_trace != modes * lower * lower + raised * (2 * lower + 1)) return false;

  // By Cayley and Hamilton, Π (L − λ_i) takes every vector to a constant one.
  RandomStream random(0, Purpose::probe);
  std::vector<std::int64_t> vector(matrix.nodes);
  std::vector<std::int64_t> next(matrix.nodes);
  for (std::int64_t& entry : vector) entry = static_cast<std::int64_t>(random.bits() >> 3U);
  for (std::int64_t mode = 0; mode < modes; ++mode) {
    const std::int64_t eigenvalue = lower + (mode < raised ? 1 : 0);
    for (std::size_t row = 0; row < matrix.nodes; ++row) {
      WideSum sum = WideSum{matrix.inputs[row] - eigenvalue} * vector[row];
      for (std::size_t column = 0; column < matrix.nodes; ++column)
        sum -= WideSum{matrix.at(row, column)} * vector[column];
      next[row] = mersenne_residue(sum);
    }
    vector.swap(next);
  }
  return std::ranges::all_of(vector,
                             [&](std::int64_t entry) { return (entry - vector[0]) % mersenne_prime == 0; });
}

}  // namespace syncscape
