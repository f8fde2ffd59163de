// The part of a Laplacian that belongs to some of the nodes, and the solvers that work on it.
#pragma once

#include <complex>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "networks/network.hpp"

namespace syncscape {

inline constexpr double unit_rounding = std::numeric_limits<double>::epsilon();

/// The matrix diag(diagonal) − A of `inside`.
struct LaplacianBlock {
  Network inside;
  std::vector<double> diagonal;  ///< counts inputs from outside too
  bool rows_sum_to_zero = true;  ///< then it has an eigenvalue 0, which every solver leaves out
  bool symmetric = true;
  double norm = 0;  ///< the largest sum of sizes in a row

  std::size_t size() const { return diagonal.size(); }
  /// The number of eigenvalues that the solvers know of.
  std::size_t modes() const { return size() - (rows_sum_to_zero ? 1 : 0); }
};

/// The nodes ascend.
LaplacianBlock laplacian_block(const Network& network, std::span<const Node> nodes);

/// Of all nodes.
LaplacianBlock whole_block(const Network& network);

/// Column by column, and modes() square: in differences from the first node, the eigenvalue 0 drops out
/// exactly.
std::vector<double> reduced_matrix(const LaplacianBlock& block);

/// The block as Spectra wants it. Its eigenvalue 0 is moved to the mean of the others, away from the edge.
class BlockProduct {
 public:
  using Scalar = double;

  explicit BlockProduct(const LaplacianBlock& block);
  std::ptrdiff_t rows() const { return static_cast<std::ptrdiff_t>(block_.size()); }
  std::ptrdiff_t cols() const { return rows(); }
  double mean_eigenvalue() const { return mean_eigenvalue_; }
  void perform_op(const double* vector, double* product) const;

 private:
  const LaplacianBlock& block_;
  double mean_eigenvalue_;
};

using ComplexValues = std::vector<std::complex<double>>;

struct BlockSpectrum {
  ComplexValues values;
  double noise = 0;        ///< the error of a well-conditioned eigenvalue
  double sensitivity = 0;  ///< how far a few roundings move the worst one
};

/// By LAPACK.
BlockSpectrum dense_eigenvalues(const LaplacianBlock& block);

/// The least and the greatest eigenvalue of a symmetric block. Nothing if they do not converge.
std::optional<BlockSpectrum> symmetric_extremes(const LaplacianBlock& block);
/// A few at each of the left, right and upper edge. Nothing if those at the left or right do not converge.
std::optional<BlockSpectrum> directed_extremes(const LaplacianBlock& block);

struct Eigenpair {
  double value;
  std::vector<double> vector;
};

/// Of a symmetric block, by Lanczos iteration, or by LAPACK if it is small or that fails.
Eigenpair greatest_eigenpair(const LaplacianBlock& block);
Eigenpair dense_greatest_eigenpair(const LaplacianBlock& block);

// The rest need whole weights.

/// The roots of the characteristic polynomial, each to the last bit and as often as it is repeated.
/// Nothing if the search from the estimates fails.
std::optional<ComplexValues> exact_eigenvalues(const LaplacianBlock& block, ComplexValues estimates);

/// A shorter way for a symmetric block whose rows sum to zero: repeats become equal and whole numbers whole.
/// Nothing if rounding hides which are repeats.
std::optional<ComplexValues> merge_repeats(const LaplacianBlock& block, const BlockSpectrum& estimates);

/// For a block of any size whose eigenvalues are all k or k + 1. Nothing for any other, or if a long Jordan
/// block makes the proof too slow.
std::optional<BlockSpectrum> least_spread_eigenvalues(const LaplacianBlock& block);

std::size_t largest_jordan_block(const LaplacianBlock& block);

}  // namespace syncscape
