// All eigenvalues of a block in floating point, and how far they can be trusted.
#include <algorithm>
#include <cmath>

#include "networks/spectra/block.hpp"
#include "networks/spectra/lapack.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"

namespace syncscape {
namespace {

std::vector<double> full_matrix(const LaplacianBlock& block) {
  const std::size_t size = block.size();
  std::vector<double> matrix(size * size);
  for (std::size_t row = 0; row < size; ++row) matrix[row * (size + 1)] = block.diagonal[row];
  for (const Link& link : list_links(block.inside)) matrix[link.source * size + link.target] = -link.weight;
  return matrix;
}

ComplexValues symmetric_eigenvalues(const LaplacianBlock& block) {
  const std::size_t size = block.size();
  std::vector<double> matrix = full_matrix(block);
  std::vector<double> values(size);
  const auto order = static_cast<lapack_int>(size);
  call_lapack(
      [&] { return LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'L', order, matrix.data(), order, values.data()); });
  if (block.rows_sum_to_zero) {
    values.erase(std::ranges::min_element(values, {}, [](double value) { return std::abs(value); }));
  }
  return {values.begin(), values.end()};
}

/// The first half of dgeev's work. Entries below the subdiagonal are left over, and mean nothing.
void reduce_to_hessenberg(std::vector<double>& matrix, lapack_int size) {
  std::vector<double> scratch(size);
  lapack_int first = 1;
  lapack_int last = size;
  call_lapack([&] {
    return LAPACKE_dgebal(LAPACK_COL_MAJOR, 'S', size, matrix.data(), size, &first, &last, scratch.data());
  });
  call_lapack(
      [&] { return LAPACKE_dgehrd(LAPACK_COL_MAJOR, size, 1, size, matrix.data(), size, scratch.data()); });
}

ComplexValues hessenberg_eigenvalues(std::vector<double> matrix, lapack_int size) {
  std::vector<double> real(size);
  std::vector<double> imaginary(size);
  call_lapack([&] {
    return LAPACKE_dhseqr(LAPACK_COL_MAJOR, 'E', 'N', size, 1, size, matrix.data(), size, real.data(),
                          imaginary.data(), nullptr, 1);
  });
  ComplexValues values;
  for (lapack_int k = 0; k < size; ++k) values.emplace_back(real[k], imaginary[k]);
  return values;
}

std::vector<double> disturbed(std::vector<double> matrix, double size) {
  RandomStream random(0, Purpose::probe);
  for (double& entry : matrix) entry += size * (2 * random.uniform() - 1);
  return matrix;
}

double farthest_move(const ComplexValues& from, const ComplexValues& to) {
  double farthest = 0;
  for (const std::complex<double> moved : to) {
    double nearest = infinity;
    for (const std::complex<double> value : from) nearest = std::min(nearest, std::norm(moved - value));
    farthest = std::max(farthest, nearest);
  }
  return std::sqrt(farthest);
}

}  // namespace

Eigenpair dense_greatest_eigenpair(const LaplacianBlock& block) {
  std::vector<double> matrix = full_matrix(block);
  const auto order = static_cast<lapack_int>(block.size());
  std::vector<double> values(block.size());
  call_lapack(
      [&] { return LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', order, matrix.data(), order, values.data()); });
  return {values.back(), {matrix.end() - order, matrix.end()}};
}

BlockSpectrum dense_eigenvalues(const LaplacianBlock& block) {
  if (block.modes() <= 1)
    return {ComplexValues(block.modes(), block.modes() == 1 ? reduced_matrix(block)[0] : 0)};
  const double noise = 8 * unit_rounding * block.norm * std::sqrt(static_cast<double>(block.size()));
  if (block.symmetric) return {symmetric_eigenvalues(block), noise, noise};

  // The matrix is solved twice, once with a disturbance. A large one is reduced only once, to save time.
  const auto size = static_cast<lapack_int>(block.modes());
  const bool shares_reduction = size > 400;
  std::vector<double> matrix = reduced_matrix(block);
  if (shares_reduction) reduce_to_hessenberg(matrix, size);
  std::vector<double> other = disturbed(matrix, 2 * unit_rounding * block.norm);
  if (!shares_reduction) {
    reduce_to_hessenberg(matrix, size);
    reduce_to_hessenberg(other, size);
  }
  BlockSpectrum spectrum{hessenberg_eigenvalues(std::move(matrix), size), noise};
  spectrum.sensitivity =
      std::max(noise, farthest_move(spectrum.values, hessenberg_eigenvalues(std::move(other), size)));
  return spectrum;
}

}  // namespace syncscape
