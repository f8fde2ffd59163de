// The ends of a large symmetric spectrum.
//
// Lanczos iteration finds an end that stands apart, as in random networks. Where eigenvalues crowd, as in
// grids and rings, the matrix has a sparse Cholesky factor instead, and iterating on its inverse draws them
// apart.
#include <Spectra/SymEigsSolver.h>

#include <algorithm>
#include <functional>
#include <numeric>

#include "networks/spectra/block.hpp"
#include "networks/spectra/cholesky.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// Spectra compares residuals with the eigenvalue, which is at most the norm.
constexpr double lanczos_tolerance = accepted_residual / 2;

/// One type for every product, so that the solver is compiled once.
struct AnyProduct {
  using Scalar = double;
  Eigen::Index size;
  std::function<void(const double*, double*)> perform_op;

  Eigen::Index rows() const { return size; }
  Eigen::Index cols() const { return size; }
};

std::optional<Eigenpair> lanczos(AnyProduct product, Spectra::SortRule end, int restarts) {
  Spectra::SymEigsSolver<AnyProduct> solver(product, 1, std::min<Eigen::Index>(30, product.size));
  solver.init();
  if (solver.compute(end, restarts, lanczos_tolerance) == 0) return std::nullopt;
  const Eigen::MatrixXd vector = solver.eigenvectors();
  return Eigenpair{solver.eigenvalues()[0], {vector.data(), vector.data() + vector.size()}};
}

/// Nothing if the factor would take more than `most_cost` multiplications.
std::optional<Eigenpair> least_by_inversion(const LaplacianBlock& block, double most_cost) {
  const auto size = static_cast<Eigen::Index>(block.size());
  // Gershgorin's discs bound the least eigenvalue from below, and the diagonal from above.
  double below = block.norm;
  double above = block.norm;
  for (Node row = 0; row < size; ++row) {
    below = std::min(below, block.diagonal[row] - gershgorin_radius(block, row));
    above = std::min(above, block.diagonal[row]);
  }
  below -= 1e-11 * block.norm;
  const SparseMatrix matrix = sparse_matrix(block);
  Cholesky factor;
  if (!factor.plan(matrix) || factor.cost() > most_cost) return std::nullopt;

  // There is a factor exactly if the shift lies below every eigenvalue.
  const auto factorize = [&](double shift) {
    throw_if_stopped();
    factor.setShift(-shift).factorize(matrix);
    return factor.info() == Eigen::Success;
  };
  const auto inverse = [&](const double* in, double* out) {
    throw_if_stopped();
    Eigen::Map<Eigen::VectorXd> solution(out, size);
    solution = Eigen::Map<const Eigen::VectorXd>(in, size);
    remove_constant(block, {out, block.size()});
    solution = factor.solve(solution).eval();
    remove_constant(block, {out, block.size()});
  };
  for (int attempt = 0; attempt < 6 && factorize(below); ++attempt) {
    if (auto largest = lanczos({size, inverse}, Spectra::SortRule::LargestAlge, 4))
      return Eigenpair{below + 1 / largest->value, std::move(largest->vector)};
    for (int halving = 0; halving < 8; ++halving) {
      const double middle = (below + above) / 2;
      (factorize(middle) ? below : above) = middle;
    }
  }
  return std::nullopt;
}

/// The constant vector gets the mean of the other eigenvalues, away from either end (Wielandt).
AnyProduct any_product(const LaplacianBlock& block) {
  const auto size = static_cast<double>(block.size());
  const double trace = std::accumulate(block.diagonal.begin(), block.diagonal.end(), 0.0);
  return {static_cast<Eigen::Index>(block.size()), [&block, size, trace](const double* in, double* out) {
            const std::span product(out, block.size());
            multiply(block, {in, block.size()}, product);
            if (!block.rows_sum_to_zero) return;
            const double constant = trace / (size - 1) * std::reduce(in, in + block.size()) / size;
            for (double& entry : product) entry += constant;
          }};
}

/// Spectra's report of success is no proof.
std::optional<Eigenmode> confirmed_mode(const LaplacianBlock& block, const std::optional<Eigenpair>& pair) {
  if (!pair) return std::nullopt;
  Eigenmode mode{pair->value, {pair->vector.begin(), pair->vector.end()}};
  return residual(block, mode) <= accepted_residual ? std::optional(std::move(mode)) : std::nullopt;
}

}  // namespace

Eigenpair greatest_eigenpair(const LaplacianBlock& block) {
  if (block.size() <= 60) return dense_greatest_eigenpair(block);
  const LaplacianBlock unit = scaled_block(block, 1 / block.norm);
  std::optional<Eigenpair> pair = lanczos(any_product(unit), Spectra::SortRule::LargestAlge, 500);
  if (!pair || !confirmed_mode(unit, pair)) return dense_greatest_eigenpair(block);
  return {pair->value * block.norm, std::move(pair->vector)};
}

std::optional<Eigenmode> least_symmetric_mode(const LaplacianBlock& block) {
  const AnyProduct plain = any_product(block);
  if (auto mode = confirmed_mode(block, lanczos(plain, Spectra::SortRule::SmallestAlge, 20))) return mode;
  // A factor is worth about as much as the long iteration that it saves.
  const double cost = std::min(3e3 * static_cast<double>(30 * block.size() + block.inside.links()), 3e10);
  if (auto mode = confirmed_mode(block, least_by_inversion(block, cost))) return mode;
  if (auto mode = confirmed_mode(block, lanczos(plain, Spectra::SortRule::SmallestAlge, 500))) return mode;
  return cost < 3e10 ? confirmed_mode(block, least_by_inversion(block, 3e10)) : std::nullopt;
}

std::optional<BlockSpectrum> symmetric_extremes(const LaplacianBlock& block) {
  // The error of a symmetric eigenvalue goes as the square of its residual, which leaves only rounding.
  const double noise = 64 * unit_rounding * block.norm;
  BlockSpectrum spectrum{{}, noise, noise};
  for (const double sign : {1.0, -1.0}) {
    std::optional<Eigenmode> mode = least_symmetric_mode(scaled_block(block, sign / block.norm));
    if (!mode) return std::nullopt;
    mode->value = sign * block.norm * mode->value.real();
    spectrum.values.push_back(mode->value);
    spectrum.modes.push_back(std::move(*mode));
  }
  spectrum.outline = spectrum.values;
  return spectrum;
}

}  // namespace syncscape
