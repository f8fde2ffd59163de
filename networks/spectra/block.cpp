#include "networks/spectra/block.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace syncscape {

LaplacianBlock laplacian_block(const Network& network, std::span<const Node> nodes) {
  LaplacianBlock block;
  for (const Node node : nodes) {
    long double inside = 0;
    long double outside = 0;
    double inside_size = 0;
    double outside_size = 0;
    for (std::size_t k = network.row_start[node]; k < network.row_start[node + 1]; ++k) {
      const double weight = network.weights[k];
      const auto member = nodes.size() == network.nodes()
                              ? nodes.begin() + network.sources[k]
                              : std::ranges::lower_bound(nodes, network.sources[k]);
      if (member != nodes.end() && *member == network.sources[k]) {
        block.inside.sources.push_back(static_cast<Node>(member - nodes.begin()));
        block.inside.weights.push_back(weight);
        inside += weight;
        inside_size += std::abs(weight);
      } else {
        outside += weight;
        outside_size += std::abs(weight);
      }
    }
    if (std::abs(outside) <= unit_rounding * outside_size) outside = 0;
    block.inside.row_start.push_back(block.inside.links());
    block.diagonal.push_back(static_cast<double>(inside + outside));
    block.rows_sum_to_zero = block.rows_sum_to_zero && outside == 0;
    block.norm = std::max(block.norm, inside_size + std::abs(block.diagonal.back()));
  }
  block.symmetric = is_symmetric(block.inside);
  return block;
}

LaplacianBlock whole_block(const Network& network) {
  std::vector<Node> nodes(network.nodes());
  std::iota(nodes.begin(), nodes.end(), 0);
  return laplacian_block(network, nodes);
}

std::vector<double> reduced_matrix(const LaplacianBlock& block) {
  const std::size_t modes = block.modes();
  const std::size_t skipped = block.size() - modes;
  std::vector<double> matrix(modes * modes);
  for (std::size_t row = 0; row < modes; ++row) matrix[row * (modes + 1)] = block.diagonal[row + skipped];
  for (const auto [source, target, weight] : list_links(block.inside)) {
    if (source < skipped) continue;
    const std::span column = std::span(matrix).subspan((source - skipped) * modes, modes);
    if (target >= skipped) {
      column[target - skipped] -= weight;
    } else {
      for (double& entry : column) entry += weight;
    }
  }
  return matrix;
}

BlockProduct::BlockProduct(const LaplacianBlock& block)
    : block_(block),
      mean_eigenvalue_(std::accumulate(block.diagonal.begin(), block.diagonal.end(), 0.0) /
                       static_cast<double>(block.modes())) {}

void BlockProduct::perform_op(const double* vector, double* product) const {
  const Network& inside = block_.inside;
  // Adding a multiple of the constant eigenvector moves its eigenvalue and no other (Wielandt).
  const double shift = block_.rows_sum_to_zero ? mean_eigenvalue_ * std::reduce(vector, vector + rows()) /
                                                     static_cast<double>(rows())
                                               : 0;
  for (std::size_t row = 0; row < block_.size(); ++row) {
    double sum = shift + block_.diagonal[row] * vector[row];
    for (std::size_t k = inside.row_start[row]; k < inside.row_start[row + 1]; ++k) {
      sum -= inside.weights[k] * vector[inside.sources[k]];
    }
    product[row] = sum;
  }
}

}  // namespace syncscape
