// Where the eigenvalues of a partial spectrum may lie.
//
// Λ is subharmonic in a, as a Lyapunov exponent is in any parameter on which the equations depend
// analytically. So its largest value over a region lies on the region's edge, and places along that edge
// stand for all unlisted modes.
#pragma once

#include "networks/spectrum.hpp"
#include "validation/stability_map.hpp"

namespace syncscape {

class ModeKnowledge {
 public:
  /// It refers to the spectrum.
  explicit ModeKnowledge(const Spectrum& spectrum);

  /// True eigenvalues.
  const Eigenvalues& known() const { return known_; }
  /// The edge of the region that holds all others; empty if the spectrum is whole.
  const Eigenvalues& possible() const { return possible_; }
  Eigenvalues known_and_possible() const;

  /// Takes the eigenvalues nearest to a place. The disc that they span holds no other, and leaves the region.
  void learn(std::complex<double> place, const Eigenvalues& nearest);

 private:
  struct Disc {
    std::complex<double> centre;
    double radius;
  };

  bool is_possible(std::complex<double> place) const;

  const Eigenvalues* outline_;
  Eigenvalues known_;
  Eigenvalues possible_;
  std::vector<Disc> cleared_;
};

}  // namespace syncscape
