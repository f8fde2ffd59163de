// Eigenvalues of the Laplacian L = diag(Σ_j A_ij) − A.
//
// L is block triangular in the strongly connected components, and its eigenvalues are those of the blocks.
// Solving each block alone keeps rounding from scattering an eigenvalue that is repeated along a chain.
#pragma once

#include <complex>
#include <memory>
#include <optional>
#include <vector>

#include "networks/network.hpp"
#include "support/named_fields.hpp"

namespace syncscape {

/// The largest block that gets exact arithmetic, and the largest directed network whose Jordan form is found.
inline constexpr std::size_t largest_exact_block = 300;
/// Of a larger block only the extreme eigenvalues are found.
inline constexpr std::size_t largest_dense_block = 3000;

struct Untransformed;

struct Spectrum {
  /// λ_2 … λ_n by real and then imaginary part: all but the 0 of the synchronous direction.
  std::vector<std::complex<double>> eigenvalues;
  /// The multiplicities are certain, and so is the sign of each real part.
  bool exact = true;
  /// An estimate of how far rounding may have moved an eigenvalue.
  double uncertainty = 0;
  /// Components on the longest chain below a source. A Jordan block that spans components is no larger.
  std::size_t longest_chain = 1;
  /// Components that no link enters.
  std::size_t sources = 1;
  /// How far a few roundings in L move an eigenvalue. A simulation suffers that even if the spectrum is
  /// exact.
  double sensitivity = 0;
  /// 1 if L is diagonalizable.
  std::optional<std::size_t> largest_jordan_block;
  /// Only eigenvalues at the edge of the spectrum are listed, among them the least and greatest real part.
  bool partial = false;
  /// Null unless the network was made by transforming another.
  std::shared_ptr<const Untransformed> before;

  SYNCSCAPE_NAMED_FIELDS(eigenvalues, exact, uncertainty, longest_chain, sources, sensitivity,
                         largest_jordan_block, partial, before)
};

struct Untransformed {
  std::shared_ptr<const Network> network;
  std::optional<Spectrum> spectrum;

  SYNCSCAPE_NAMED_FIELDS(network, spectrum)
};

/// Nothing if the sparse solver does not converge on a block above `dense_limit`.
std::optional<Spectrum> laplacian_spectrum(const Network& network,
                                           std::size_t dense_limit = largest_dense_block);

}  // namespace syncscape
