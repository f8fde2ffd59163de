// (B − σ)⁻¹ by sparse LU factors, which are cheap for rings and grids and too full for large random networks.
#pragma once

#include "networks/spectra/arnoldi.hpp"
#include "support/statistics.hpp"

namespace syncscape {

/// An order of the rows that keeps the factors sparse. It suits any block with the same links.
struct Elimination {
  std::vector<Node> position;
  /// Multiplications for the factors, and for one solution with them. Both count every link as two-way.
  double factor_cost = infinity;
  double solve_cost = infinity;
};

Elimination plan_elimination(const LaplacianBlock& block);

/// In the same measure, of one product within a polynomial filter.
double product_cost(const LaplacianBlock& block);

/// The factors cost less than one polynomial filter of middling degree.
bool is_cheap_to_invert(const LaplacianBlock& block, const Elimination& elimination);

/// v ↦ Re(weight (B − shift)⁻¹ v), without the constant. Nothing if the matrix is singular. The block and the
/// elimination must outlive the map.
std::optional<LinearMap> shifted_inverse(const LaplacianBlock& block, const Elimination& elimination,
                                         std::complex<double> shift, std::complex<double> weight = 1);

/// For a block of norm 1: about `count` modes or more near the target, or none if the iteration fails.
std::vector<Eigenmode> modes_near(const LaplacianBlock& block, const Elimination& elimination,
                                  std::complex<double> target, std::size_t count);

}  // namespace syncscape
