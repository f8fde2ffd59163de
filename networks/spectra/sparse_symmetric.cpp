// The ends of a large symmetric spectrum.
//
// Lanczos iteration finds an end that stands apart, as in random networks. Where eigenvalues crowd, as in
// grids and rings, the matrix has a sparse Cholesky factor instead, and iterating on its inverse draws them
// apart.
#include <Spectra/SymEigsSolver.h>

#include <Eigen/SparseCholesky>
#include <algorithm>
#include <functional>

#include "networks/spectra/block.hpp"

namespace syncscape {
namespace {

constexpr double lanczos_tolerance = 1e-10;
using SparseMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, Eigen::Index>;

/// One type for every product, so that the solver is compiled once.
struct AnyProduct {
  using Scalar = double;
  Eigen::Index size;
  std::function<void(const double*, double*)> perform_op;

  Eigen::Index rows() const { return size; }
  Eigen::Index cols() const { return size; }
};

std::optional<Eigenpair> lanczos(AnyProduct product, Spectra::SortRule end, int restarts) {
  Spectra::SymEigsSolver<AnyProduct> solver(product, 1, std::min<Eigen::Index>(30, product.size));
  solver.init();
  if (solver.compute(end, restarts, lanczos_tolerance) == 0) return std::nullopt;
  const Eigen::MatrixXd vector = solver.eigenvectors();
  return Eigenpair{solver.eigenvalues()[0], {vector.data(), vector.data() + vector.size()}};
}

class Cholesky : public Eigen::SimplicialLLT<SparseMatrix> {
 public:
  /// Multiplications in one factorization, known once the pattern is analyzed.
  double cost() const { return m_nonZerosPerCol.cast<double>().squaredNorm(); }
};

/// The least eigenvalue of sign × block. Nothing if the factor would be too full.
std::optional<double> least_by_inversion(const LaplacianBlock& block, double sign) {
  const auto size = static_cast<Eigen::Index>(block.size());
  std::vector<Eigen::Triplet<double, Eigen::Index>> entries;
  // Gershgorin's discs bound the least eigenvalue from below, and the diagonal from above.
  double below = block.norm;
  double above = block.norm;
  for (Node row = 0; row < size; ++row) {
    double radius = 0;
    for (std::size_t k = block.inside.row_start[row]; k < block.inside.row_start[row + 1]; ++k) {
      const Node column = block.inside.sources[k];
      if (column < row) entries.emplace_back(row, column, -sign * block.inside.weights[k]);
      radius += std::abs(block.inside.weights[k]);
    }
    entries.emplace_back(row, row, sign * block.diagonal[row]);
    below = std::min(below, sign * block.diagonal[row] - radius);
    above = std::min(above, sign * block.diagonal[row]);
  }
  below -= 1e-11 * block.norm;
  SparseMatrix matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  Cholesky factor;
  try {
    factor.analyzePattern(matrix);
  } catch (const std::bad_alloc&) {
    return std::nullopt;
  }
  if (factor.cost() > 3e10) return std::nullopt;

  // There is a factor exactly if the shift lies below every eigenvalue.
  const auto factorize = [&](double shift) {
    factor.setShift(-shift).factorize(matrix);
    return factor.info() == Eigen::Success;
  };
  const auto inverse = [&](const double* in, double* out) {
    const Eigen::Map<const Eigen::VectorXd> vector(in, size);
    Eigen::Map<Eigen::VectorXd> solution(out, size);
    solution = vector.array() - (block.rows_sum_to_zero ? vector.mean() : 0);
    solution = factor.solve(solution).eval();
    if (block.rows_sum_to_zero) solution.array() -= solution.mean();
  };
  for (int attempt = 0; attempt < 5 && factorize(below); ++attempt) {
    if (const auto largest = lanczos({size, inverse}, Spectra::SortRule::LargestAlge, 4))
      return below + 1 / largest->value;
    for (int halving = 0; halving < 8; ++halving) {
      const double middle = (below + above) / 2;
      (factorize(middle) ? below : above) = middle;
    }
  }
  return std::nullopt;
}

AnyProduct any_product(const LaplacianBlock& block) {
  const BlockProduct product(block);
  return {product.rows(), [product](const double* in, double* out) { product.perform_op(in, out); }};
}

/// The sign is 1 for the lower end and −1 for the upper.
std::optional<double> end_of_spectrum(const LaplacianBlock& block, double sign) {
  const AnyProduct plain = any_product(block);
  const auto end = sign > 0 ? Spectra::SortRule::SmallestAlge : Spectra::SortRule::LargestAlge;
  if (const auto pair = lanczos(plain, end, 20)) return pair->value;
  if (const auto value = least_by_inversion(block, sign)) return sign * *value;
  if (const auto pair = lanczos(plain, end, 500)) return pair->value;
  return std::nullopt;
}

}  // namespace

Eigenpair greatest_eigenpair(const LaplacianBlock& block) {
  std::optional<Eigenpair> pair;
  if (block.size() > 60) pair = lanczos(any_product(block), Spectra::SortRule::LargestAlge, 500);
  return pair ? std::move(*pair) : dense_greatest_eigenpair(block);
}

std::optional<BlockSpectrum> symmetric_extremes(const LaplacianBlock& block) {
  const std::optional<double> least = end_of_spectrum(block, 1);
  const std::optional<double> greatest = least ? end_of_spectrum(block, -1) : std::nullopt;
  if (!least || !greatest) return std::nullopt;
  // The error of a symmetric eigenvalue goes as the square of its residual, which leaves only rounding.
  const double noise = 64 * unit_rounding * block.norm;
  return BlockSpectrum{{*least, *greatest}, noise, noise};
}

}  // namespace syncscape
