// The eigenvalues near a given place, component by component.
#include <algorithm>

#include "networks/components.hpp"
#include "networks/spectra/shifted_inverse.hpp"
#include "networks/spectrum.hpp"

namespace syncscape {
namespace {

ComplexValues candidates_near(const LaplacianBlock& block, std::complex<double> target, std::size_t count) {
  if (block.size() <= largest_exact_block) return dense_eigenvalues(block).values;
  const LaplacianBlock unit = scaled_block(block, 1 / block.norm);
  const Elimination elimination = plan_elimination(unit);
  // Several seconds' work. A complex multiplication takes four real ones.
  if (elimination.factor_cost > (block.symmetric || target.imag() == 0 ? 1e10 : 2.5e9)) return {};
  ComplexValues values;
  for (const Eigenmode& mode : modes_near(unit, elimination, target / block.norm, count)) {
    values.push_back(mode.value * block.norm);
    if (mode.value.imag() != 0) values.push_back(std::conj(values.back()));
  }
  return values;
}

}  // namespace

ComplexValues eigenvalues_near(const Network& network, std::complex<double> target, std::size_t count) {
  if (count == 0) return {};
  ComplexValues values;
  double norm = 0;
  const Components components = strong_components(network);
  for (const Component& component : components.list) {
    const LaplacianBlock block = laplacian_block(network, component.nodes);
    if (block.rows_sum_to_zero && &component != components.list.data()) values.emplace_back(0);
    const ComplexValues own = candidates_near(block, target, count);
    values.insert(values.end(), own.begin(), own.end());
    norm = std::max(norm, block.norm);
  }
  std::ranges::stable_sort(values, {}, [&](auto value) { return std::abs(value - target); });
  ComplexValues nearest;
  for (const std::complex<double> value : values) {
    const auto is_same = [&](auto other) { return std::abs(value - other) <= accepted_residual * norm; };
    if (nearest.size() < count && std::ranges::none_of(nearest, is_same)) nearest.push_back(value);
  }
  return nearest;
}

}  // namespace syncscape
