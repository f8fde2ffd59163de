#include "networks/spectra/block.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// A complex vector and its product with a block, both without the constant.
class ComplexProduct {
 public:
  ComplexProduct(const LaplacianBlock& block, const ComplexValues& vector)
      : real_(block.size()), imaginary_(real_), real_product_(real_), imaginary_product_(real_) {
    for (std::size_t row = 0; row < block.size(); ++row) {
      real_[row] = vector[row].real();
      imaginary_[row] = vector[row].imag();
    }
    remove_constant(block, real_);
    remove_constant(block, imaginary_);
    multiply(block, real_, real_product_);
    multiply(block, imaginary_, imaginary_product_);
  }

  std::complex<double> vector(std::size_t row) const { return {real_[row], imaginary_[row]}; }
  std::complex<double> product(std::size_t row) const {
    return {real_product_[row], imaginary_product_[row]};
  }
  double squared_length() const {
    return std::inner_product(real_.begin(), real_.end(), real_.begin(), 0.0) +
           std::inner_product(imaginary_.begin(), imaginary_.end(), imaginary_.begin(), 0.0);
  }

 private:
  std::vector<double> real_, imaginary_, real_product_, imaginary_product_;
};

}  // namespace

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

LaplacianBlock scaled_block(LaplacianBlock block, double factor) {
  for (double& weight : block.inside.weights) weight *= factor;
  for (double& entry : block.diagonal) entry *= factor;
  block.norm *= std::abs(factor);
  return block;
}

double gershgorin_radius(const LaplacianBlock& block, std::size_t row) {
  double radius = 0;
  for (const double weight : block.inside.weights_of(row)) radius += std::abs(weight);
  return radius;
}

void remove_constant(const LaplacianBlock& block, std::span<double> vector) {
  if (!block.rows_sum_to_zero) return;
  const double mean = std::reduce(vector.begin(), vector.end()) / static_cast<double>(vector.size());
  for (double& entry : vector) entry -= mean;
}

void multiply(const LaplacianBlock& block, std::span<const double> vector, std::span<double> product) {
  throw_if_stopped();
  const Network& inside = block.inside;
  for (std::size_t row = 0; row < block.size(); ++row) {
    double sum = block.diagonal[row] * vector[row];
    for (std::size_t k = inside.row_start[row]; k < inside.row_start[row + 1]; ++k)
      sum -= inside.weights[k] * vector[inside.sources[k]];
    product[row] = sum;
  }
  remove_constant(block, product);
}

Eigenmode fitted_mode(const LaplacianBlock& block, ComplexValues vector) {
  const ComplexProduct parts(block, vector);
  std::complex<double> overlap = 0;
  for (std::size_t row = 0; row < block.size(); ++row)
    overlap += std::conj(parts.vector(row)) * parts.product(row);
  return {overlap / parts.squared_length(), std::move(vector)};
}

double residual(const LaplacianBlock& block, const Eigenmode& mode) {
  const ComplexProduct parts(block, mode.vector);
  double squares = 0;
  for (std::size_t row = 0; row < block.size(); ++row)
    squares += std::norm((parts.product(row) - mode.value * parts.vector(row)) / block.norm);
  return block.norm * std::sqrt(squares / parts.squared_length());
}

}  // namespace syncscape
