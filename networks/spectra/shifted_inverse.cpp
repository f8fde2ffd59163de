#include "networks/spectra/shifted_inverse.hpp"

#include <Eigen/SparseLU>
#include <algorithm>
#include <memory>

#include "networks/spectra/cholesky.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

template <class Scalar>
std::optional<LinearMap> factored_inverse(const LaplacianBlock& block, const std::vector<Node>& position,
                                          Scalar shift, Scalar weight) {
  using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
  const auto size = static_cast<Eigen::Index>(block.size());
  std::vector<Eigen::Triplet<Scalar>> entries;
  entries.reserve(block.size() + block.inside.links());
  for (Node row = 0; row < block.size(); ++row)
    entries.emplace_back(position[row], position[row], block.diagonal[row] - shift);
  for (const Link& link : list_links(block.inside))
    entries.emplace_back(position[link.target], position[link.source], -link.weight);
  Eigen::SparseMatrix<Scalar> matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());

  const auto factors =
      std::make_shared<Eigen::SparseLU<Eigen::SparseMatrix<Scalar>, Eigen::NaturalOrdering<int>>>();
  factors->isSymmetric(true);
  const auto is_stable_with = [&](double pivot_threshold) {
    throw_if_stopped();
    factors->setPivotThreshold(pivot_threshold);
    factors->compute(matrix);
    if (factors->info() != Eigen::Success) return false;
    const Vector probe = Vector::LinSpaced(size, 1, 2);
    const Vector solution = factors->solve(probe);
    const double length = solution.cwiseAbs().sum();
    return std::isfinite(length) &&
           (matrix * solution - probe).cwiseAbs().sum() <= accepted_residual / 10 * length;
  };
  // The order was planned for pivots on the diagonal. Inside a ring's spectrum those make the factors
  // overflow.
  if (!is_stable_with(1e-3) && !is_stable_with(1)) return std::nullopt;
  return [&block, &position, factors, weight, ordered = Vector(size), solution = Vector(size)](
             std::span<const double> vector, std::span<double> image) mutable {
    throw_if_stopped();
    for (std::size_t row = 0; row < vector.size(); ++row) ordered[position[row]] = weight * vector[row];
    solution = factors->solve(ordered);
    for (std::size_t row = 0; row < vector.size(); ++row) image[row] = std::real(solution[position[row]]);
    remove_constant(block, image);
  };
}

/// Among the modes that are not below the real axis, |f| falls with the distance from the shift.
FilteredModes modes_near_shift(const LaplacianBlock& block, const Elimination& elimination,
                               std::complex<double> shift, std::size_t count) {
  // For a complex shift the weight makes f(λ) = 1 / ((λ − σ)(λ − σ̄)), which is real.
  const bool is_real = shift.imag() == 0;
  const std::optional<LinearMap> inverse =
      shifted_inverse(block, elimination, shift, is_real ? 1.0 : std::complex(0.0, -1 / shift.imag()));
  if (!inverse) return {};
  const auto level = [&](std::span<const Eigenmode> modes) {
    if (modes.size() < count) return 0.0;
    const std::complex<double> last = modes[count - 1].value;
    return 1 / (std::abs(last - shift) * (is_real ? 1 : std::abs(last - std::conj(shift))));
  };
  return filtered_modes(block, {*inverse, level}, 30 + 4 * count);
}

}  // namespace

Elimination plan_elimination(const LaplacianBlock& block) {
  const SparseMatrix sizes = sparse_matrix(block).cwiseAbs();
  Cholesky pattern;
  if (!pattern.plan(sizes + SparseMatrix(sizes.transpose()))) return {};
  const auto rows = static_cast<double>(block.size());
  // Eigen's work on a row, however empty, is worth some multiplications.
  Elimination elimination{std::vector<Node>(block.size()), pattern.cost() + 300 * rows,
                          2 * pattern.entries() + 15 * rows};
  for (Node row = 0; row < block.size(); ++row)
    elimination.position[row] = static_cast<Node>(pattern.permutationP().indices()[row]);
  return elimination;
}

double product_cost(const LaplacianBlock& block) {
  return static_cast<double>(block.inside.links() + 4 * block.size());
}

bool is_cheap_to_invert(const LaplacianBlock& block, const Elimination& elimination) {
  return elimination.factor_cost <= 1000 * product_cost(block);
}

std::optional<LinearMap> shifted_inverse(const LaplacianBlock& block, const Elimination& elimination,
                                         std::complex<double> shift, std::complex<double> weight) {
  return shift.imag() == 0 ? factored_inverse(block, elimination.position, shift.real(), weight.real())
                           : factored_inverse(block, elimination.position, shift, weight);
}

std::vector<Eigenmode> modes_near(const LaplacianBlock& block, const Elimination& elimination,
                                  std::complex<double> target, std::size_t count) {
  // A shift on an eigenvalue would drown all others, and round targets often are eigenvalues.
  constexpr double offset = 1e-6;
  std::complex<double> shift(target.real(), std::abs(target.imag()));
  for (int attempt = 0; attempt < 4; ++attempt) {
    if (block.symmetric || shift.imag() < offset) shift.imag(0);
    FilteredModes found = modes_near_shift(block, elimination, shift + offset, count);
    if (found.complete || found.estimates.empty() || found.modes.size() >= count || attempt == 3) {
      remove_repeated_modes(found.modes);
      return std::move(found.modes);
    }
    // From afar, crowded eigenvalues cannot be told apart.
    shift += 0.97 * (found.estimates.front() - shift);
  }
  return {};
}

}  // namespace syncscape
