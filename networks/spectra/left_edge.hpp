// The eigenvalue of least real part of a large directed block of norm 1. That of −B gives the greatest.
//
// Each method returns modes, and is `complete` only if it has shown that no eigenvalue lies further left.
#pragma once

#include "networks/spectra/shifted_inverse.hpp"

namespace syncscape {

/// For a block that commutes with its transpose, such as a ring or a torus with even weights. No real part is
/// less than the least eigenvalue of (B + Bᵀ) / 2 (Bendixson), and for such a block one equals it.
FilteredModes left_edge_if_normal(const LaplacianBlock& block);

/// Inverts at the left end of Gershgorin's discs, and finds every eigenvalue in the sliver that they leave to
/// the left of the best one. That suits a spectrum that nearly touches that end. `left` is a rough lower
/// estimate of the least real part.
FilteredModes left_edge_in_discs(const LaplacianBlock& block, const Elimination& elimination, double left);

/// Tries all methods, the cheap ones first. `survey` holds rough eigenvalues from all round the spectrum. The
/// elimination is planned if it is needed and not yet there. The modes are sorted by real part, and there are
/// none if the least could not be verified.
std::vector<Eigenmode> left_edge(const LaplacianBlock& block, const ComplexValues& survey,
                                 std::optional<Elimination>& elimination);

}  // namespace syncscape
