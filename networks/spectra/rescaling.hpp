// D⁻¹ B D for a positive diagonal D, which has the eigenvalues of B but other eigenvectors and other discs.
//
// At the right edge of a long ring with uneven weights, an eigenvector's entries wander over many orders of
// magnitude. Rounding then moves its eigenvalue by a per cent, unless D makes the vector level.
#pragma once

#include "networks/spectra/shifted_inverse.hpp"

namespace syncscape {

class RescaledBlock {
 public:
  /// The original must outlive it.
  explicit RescaledBlock(const LaplacianBlock& original) : original_(original) {}

  /// Once it is rescaled, it has the original's eigenvalue 0 too.
  const LaplacianBlock& block() const { return rescaled_ ? *rescaled_ : original_; }

  /// Moves all of Gershgorin's discs to the right of the line, if some D can.
  bool move_discs_past(const Elimination& elimination, double line);

  /// Gives each row of (B − shift)⁻¹ about the length of its column, unless they are alike already. That
  /// makes the eigenvalues near the shift well conditioned.
  bool balance_inverse(const Elimination& elimination, std::complex<double> shift);

  /// As modes of the original. They stay complete only if the leftmost one has a small residual there too.
  FilteredModes restored(FilteredModes found) const;

 private:
  void rescale(const std::vector<double>& scales);

  const LaplacianBlock& original_;
  std::optional<LaplacianBlock> rescaled_;
  std::vector<double> log_scales_;
};

}  // namespace syncscape
