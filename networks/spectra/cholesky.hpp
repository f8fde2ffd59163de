// A block as Eigen's sparse matrix, and its Cholesky factor, whose cost is known beforehand.
#pragma once

#include <Eigen/SparseCholesky>

#include "networks/spectra/block.hpp"

namespace syncscape {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, Eigen::Index>;

inline SparseMatrix sparse_matrix(const LaplacianBlock& block) {
  std::vector<Eigen::Triplet<double, Eigen::Index>> entries;
  entries.reserve(block.size() + block.inside.links());
  for (Node row = 0; row < block.size(); ++row) {
    entries.emplace_back(row, row, block.diagonal[row]);
    for (std::size_t k = block.inside.row_start[row]; k < block.inside.row_start[row + 1]; ++k)
      entries.emplace_back(row, block.inside.sources[k], -block.inside.weights[k]);
  }
  const auto size = static_cast<Eigen::Index>(block.size());
  SparseMatrix matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

class Cholesky : public Eigen::SimplicialLLT<SparseMatrix> {
 public:
  /// Orders the rows and counts the factor's entries. False if they do not fit into memory.
  bool plan(const SparseMatrix& matrix) {
    try {
      analyzePattern(matrix);
    } catch (const std::bad_alloc&) {
      return false;
    }
    return true;
  }

  double entries() const { return below_diagonal().sum(); }
  /// Multiplications in one factorization.
  double cost() const { return below_diagonal().squaredNorm(); }

 private:
  /// The entries of each column of the factor.
  Eigen::VectorXd below_diagonal() const {
    const auto* starts = m_matrix.outerIndexPtr();
    Eigen::VectorXd counts(m_matrix.cols());
    for (Eigen::Index k = 0; k < counts.size(); ++k)
      counts[k] = static_cast<double>(starts[k + 1] - starts[k] - 1);
    return counts;
  }
};

}  // namespace syncscape
