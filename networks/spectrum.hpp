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
#include "support/self_check.hpp"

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
  /// One that is repeated within a large component may be listed only once.
  bool partial = false;
  /// Null unless the network was made by transforming another.
  std::shared_ptr<const Untransformed> before;
  /// If the spectrum is partial, the corners of a convex polygon that holds every unlisted eigenvalue with
  /// Im λ ≥ 0. They run from the left end on the real axis over the top to the right end on it, and are only
  /// those two ends if the unlisted eigenvalues are real.
  std::vector<std::complex<double>> outline;
  /// The witnesses that were consulted. All of them passed.
  SelfChecks checks;

  SYNCSCAPE_NAMED_FIELDS(eigenvalues, exact, uncertainty, longest_chain, sources, sensitivity,
                         largest_jordan_block, partial, before, outline, checks)
};

struct Untransformed {
  std::shared_ptr<const Network> network;
  std::optional<Spectrum> spectrum;

  SYNCSCAPE_NAMED_FIELDS(network, spectrum)
};

/// Nothing if the edges of a block above `dense_limit` cannot be verified, or if a witness objects twice.
/// `failed` then gets the checks that failed, with their causes.
std::optional<Spectrum> laplacian_spectrum(const Network& network,
                                           std::size_t dense_limit = largest_dense_block,
                                           SelfChecks* failed = nullptr);

/// Up to `count` different eigenvalues near `target`, the nearest first, without the 0 of the synchronous
/// direction. Those of large components are verified by their residuals. A component gives none if its LU
/// factors would be too full.
std::vector<std::complex<double>> eigenvalues_near(const Network& network, std::complex<double> target,
                                                   std::size_t count);

}  // namespace syncscape
