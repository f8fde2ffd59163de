// How far the eigenvalues of a small network lie apart, quickly enough to ask at every move of a search.
//
// LAPACK's last bits depend on the processor, a Jordan block magnifies them, and a search would then take
// another path on another machine. This QR iteration uses only +, −, ×, / and √ in a fixed order.
#pragma once

#include "networks/design/whole_matrix.hpp"

namespace syncscape {

struct Scatter {
  double squares;     ///< Σ_{i≥2} |λ_i − λ̄|²; infinite if the iteration failed
  double least_real;  ///< min Re λ_i
};

Scatter estimate_scatter(const WholeMatrix& matrix);

}  // namespace syncscape
