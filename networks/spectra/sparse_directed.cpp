// The edge of a large complex spectrum, by Arnoldi iteration.
#include <Spectra/GenEigsSolver.h>

#include <algorithm>

#include "networks/spectra/block.hpp"

namespace syncscape {

std::optional<BlockSpectrum> directed_extremes(const LaplacianBlock& block) {
  using Spectra::SortRule;
  constexpr double tolerance = 1e-10;
  BlockProduct product(block);
  BlockSpectrum spectrum{{}, 64 * unit_rounding * block.norm, tolerance * block.norm};
  const auto near = [&](std::complex<double> a, std::complex<double> b) {
    return std::abs(a - b) <= 1e-8 * block.norm;
  };
  const auto add = [&](std::complex<double> value) {
    if (std::ranges::none_of(spectrum.values, [&](auto known) { return near(known, value); }))
      spectrum.values.push_back(value);
  };
  // Asking for several keeps the iteration from settling on the second eigenvalue from the edge.
  const Eigen::Index wanted = std::min<Eigen::Index>(6, product.rows() - 2);
  for (const SortRule edge : {SortRule::SmallestReal, SortRule::LargestReal, SortRule::LargestImag}) {
    const bool needed = edge != SortRule::LargestImag;
    Spectra::GenEigsSolver<BlockProduct> solver(product, wanted, std::min<Eigen::Index>(40, product.rows()));
    solver.init();
    solver.compute(edge, needed ? 300 : 50, tolerance, edge);
    if (solver.info() != Spectra::CompInfo::Successful) {
      if (needed) return std::nullopt;
      continue;
    }
    for (const std::complex<double> value : solver.eigenvalues()) {
      if (block.rows_sum_to_zero && near(value, product.mean_eigenvalue())) continue;
      add(value);
      add(std::conj(value));
    }
  }
  if (spectrum.values.empty()) add(product.mean_eigenvalue());
  return spectrum;
}

}  // namespace syncscape
