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

/// The block times `factor`. The iterative solvers work at norm 1, so that the unit of the weights cannot
/// matter.
LaplacianBlock scaled_block(LaplacianBlock block, double factor);

/// Σ_j |A_ij| within the block. Every eigenvalue lies this near to some diagonal entry.
double gershgorin_radius(const LaplacianBlock& block, std::size_t row);

/// If the rows sum to zero, vectors count only up to a constant. That removes the eigenvalue 0 and no other.
void remove_constant(const LaplacianBlock& block, std::span<double> vector);

/// Without the constant.
void multiply(const LaplacianBlock& block, std::span<const double> vector, std::span<double> product);

using ComplexValues = std::vector<std::complex<double>>;

struct Eigenmode {
  std::complex<double> value;
  ComplexValues vector;
  double error = 0;  ///< of the value: its residual times an estimate of its condition number
};

/// With the value that fits the vector best, which is its Rayleigh quotient.
Eigenmode fitted_mode(const LaplacianBlock& block, ComplexValues vector);

/// ‖Bv − λv‖ / ‖v‖, without the constant. A matrix that differs from B by this much has the eigenvalue λ.
double residual(const LaplacianBlock& block, const Eigenmode& mode);

/// The iterative solvers accept a residual of at most this share of the block's norm.
inline constexpr double accepted_residual = 1e-10;

struct BlockSpectrum {
  ComplexValues values;
  double noise = 0;        ///< the error of a well-conditioned eigenvalue
  double sensitivity = 0;  ///< how far a few roundings move the worst one
  /// If only some values are listed: those that are not below the real axis, with their vectors.
  std::vector<Eigenmode> modes;
  ComplexValues outline;  ///< as in Spectrum
};

/// By LAPACK.
BlockSpectrum dense_eigenvalues(const LaplacianBlock& block);

/// The least and the greatest eigenvalue of a symmetric block. Nothing if they do not converge.
std::optional<BlockSpectrum> symmetric_extremes(const LaplacianBlock& block);
/// A few at each of the left, right and upper edge. Nothing unless the least and the greatest real part are
/// shown to be among them.
std::optional<BlockSpectrum> directed_extremes(const LaplacianBlock& block);

/// Of a symmetric block of norm 1, by iteration. Nothing if it does not converge.
std::optional<Eigenmode> least_symmetric_mode(const LaplacianBlock& block);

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
