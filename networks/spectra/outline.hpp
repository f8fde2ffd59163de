// A convex polygon round the upper half of a spectrum of which only the edges are known.
#pragma once

#include "networks/spectra/arnoldi.hpp"

namespace syncscape {

/// The corners of the convex hull of the points and of their shadows on the real axis, from the left end of
/// that shadow over the top to its right end.
ComplexValues upper_hull(ComplexValues points);

struct SpectrumBox {
  double left;
  double right;
  double top;
};

/// The part of the box that neither the survey nor Gershgorin's discs exclude, in the form of upper_hull.
ComplexValues spectrum_outline(const LaplacianBlock& block, const KrylovPolynomial& survey, SpectrumBox box);

}  // namespace syncscape
