// Eigenvalues of the Laplacian L = diag(Σ_j A_ij) − A.
//
// L is block triangular in the strongly connected components, and its eigenvalues are those of the blocks.
// Solving each block alone keeps rounding from scattering an eigenvalue that is repeated along a chain.
#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "networks/network.hpp"

namespace syncscape {

/// The largest blocks that are solved; each takes about a minute.
inline constexpr std::size_t largest_symmetric_block = 6000;
inline constexpr std::size_t largest_directed_block = 3000;

struct Spectrum {
  /// λ_2 … λ_n by real and then imaginary part: all but the 0 of the synchronous direction.
  std::vector<std::complex<double>> eigenvalues;
  /// No eigenvalue came from an iterative solver.
  bool exact = true;
  /// An estimate of how far rounding may have moved an eigenvalue.
  double uncertainty = 0;
  /// Components on the longest chain below a source. A Jordan block that spans components is no larger.
  std::size_t longest_chain = 1;
  /// Components that no link enters.
  std::size_t sources = 1;
};

/// Nothing if a block is too large.
std::optional<Spectrum> laplacian_spectrum(const Network& network);

}  // namespace syncscape
