#include "networks/spectrum.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <limits>
#include <stdexcept>

#include "networks/components.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"

// NOLINTBEGIN(readability-identifier-naming): LAPACKE asks for these names.
#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
// NOLINTEND(readability-identifier-naming)
#include <lapacke.h>

namespace syncscape {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;
constexpr double rounding = std::numeric_limits<double>::epsilon();

struct Block {
  Eigen::MatrixXd matrix;
  bool rows_sum_to_zero = true;  ///< then it has an eigenvalue 0
};

Block laplacian_block(const Network& network, const std::vector<Node>& nodes) {
  const auto size = static_cast<Eigen::Index>(nodes.size());
  Block block{Eigen::MatrixXd::Zero(size, size)};
  for (Eigen::Index row = 0; row < size; ++row) {
    long double inside = 0;
    long double outside = 0;
    long double outside_size = 0;
    for (std::size_t k = network.row_start[nodes[row]]; k < network.row_start[nodes[row] + 1]; ++k) {
      const auto member = std::ranges::lower_bound(nodes, network.sources[k]);
      if (member != nodes.end() && *member == network.sources[k]) {
        block.matrix(row, member - nodes.begin()) = -network.weights[k];
        inside += network.weights[k];
      } else {
        outside += network.weights[k];
        outside_size += std::abs(network.weights[k]);
      }
    }
    if (std::abs(outside) <= rounding * outside_size) outside = 0;
    block.matrix(row, row) = static_cast<double>(inside + outside);
    block.rows_sum_to_zero = block.rows_sum_to_zero && outside == 0;
  }
  return block;
}

void require_convergence(lapack_int status) {
  if (status != 0) throw std::runtime_error("LAPACK could not find the eigenvalues of the Laplacian");
}

/// Overwrites the matrix.
Eigenvalues symmetric_eigenvalues(Eigen::MatrixXd& matrix) {
  const auto size = static_cast<lapack_int>(matrix.rows());
  std::vector<double> values(size);
  require_convergence(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', size, matrix.data(), size, values.data()));
  return {values.begin(), values.end()};
}

Eigenvalues general_eigenvalues(Eigen::MatrixXd matrix) {
  const auto size = static_cast<lapack_int>(matrix.rows());
  std::vector<double> real(size);
  std::vector<double> imaginary(size);
  require_convergence(LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', size, matrix.data(), size, real.data(),
                                    imaginary.data(), nullptr, 1, nullptr, 1));
  Eigenvalues values;
  for (lapack_int k = 0; k < size; ++k) values.emplace_back(real[k], imaginary[k]);
  return values;
}

/// How far the eigenvalues move when the matrix is disturbed by a few roundings.
double scatter(Eigen::MatrixXd matrix, const Eigenvalues& values) {
  RandomStream random(0, Purpose::probe);
  const double size = 4 * rounding * matrix.cwiseAbs().maxCoeff();
  for (double& entry : matrix.reshaped()) entry += size * (2 * random.uniform() - 1);
  double farthest = 0;
  for (const std::complex<double> moved : general_eigenvalues(std::move(matrix))) {
    double nearest = infinity;
    for (const std::complex<double> value : values) nearest = std::min(nearest, std::norm(moved - value));
    farthest = std::max(farthest, nearest);
  }
  return std::sqrt(farthest);
}

/// All eigenvalues but the 0 of a block whose rows sum to zero. False if the block is too large.
bool solve(Block block, Spectrum& spectrum) {
  Eigen::MatrixXd& matrix = block.matrix;
  const double noise = 8 * rounding * matrix.cwiseAbs().rowwise().sum().maxCoeff() *
                       std::sqrt(static_cast<double>(matrix.rows()));
  const bool symmetric = matrix.rows() > 2 && matrix == matrix.transpose();
  if (!symmetric && static_cast<std::size_t>(matrix.rows()) > largest_directed_block) return false;
  if (!symmetric && block.rows_sum_to_zero) {
    // In differences from the first node the constant vector, and its eigenvalue, drop out exactly.
    const Eigen::Index rest = matrix.rows() - 1;
    matrix = (matrix.bottomRightCorner(rest, rest).rowwise() - matrix.row(0).tail(rest)).eval();
  }
  if (matrix.rows() <= 1) {
    if (matrix.rows() == 1) spectrum.eigenvalues.emplace_back(matrix(0, 0));
    return true;
  }
  Eigenvalues values = symmetric ? symmetric_eigenvalues(matrix) : general_eigenvalues(matrix);
  spectrum.exact = false;
  spectrum.uncertainty = std::max({spectrum.uncertainty, noise, symmetric ? 0 : scatter(matrix, values)});
  if (symmetric && block.rows_sum_to_zero) {
    values.erase(std::ranges::min_element(values, {}, [](auto value) { return std::abs(value); }));
  }
  // Weights of both signs can put a real part at 0, and rounding must not decide its sign.
  for (std::complex<double>& value : values) {
    if (std::abs(value.real()) <= noise) value.real(0);
  }
  spectrum.eigenvalues.insert(spectrum.eigenvalues.end(), values.begin(), values.end());
  return true;
}

}  // namespace

std::optional<Spectrum> laplacian_spectrum(const Network& network) {
  const Components components = strong_components(network);
  const auto too_large = [](const Component& part) { return part.nodes.size() > largest_symmetric_block; };
  if (std::ranges::any_of(components.list, too_large)) return std::nullopt;

  Spectrum spectrum{.sources = 0};
  for (const Component& component : components.list) {
    Block block = laplacian_block(network, component.nodes);
    if (block.rows_sum_to_zero && &component != components.list.data()) spectrum.eigenvalues.emplace_back(0);
    if (!solve(std::move(block), spectrum)) return std::nullopt;
    spectrum.sources += component.is_source ? 1 : 0;
    const bool root_takes_part = components.list.front().nodes.size() > 1;
    spectrum.longest_chain = std::max(spectrum.longest_chain, component.depth - (root_takes_part ? 0 : 1));
  }
  std::ranges::sort(spectrum.eigenvalues, {},
                    [](auto value) { return std::pair(value.real(), value.imag()); });
  return spectrum;
}

}  // namespace syncscape
