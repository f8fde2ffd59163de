// The left edge of a spectrum that reaches a classical bound, as those of long rings do.
#include <algorithm>
#include <cmath>

#include "networks/spectra/left_edge.hpp"
#include "networks/spectra/rescaling.hpp"

namespace syncscape {
namespace {

/// B v or Bᵀ v, with the constant.
std::vector<double> plain_product(const LaplacianBlock& block, const std::vector<double>& vector,
                                  bool transposed) {
  std::vector<double> product(block.size());
  for (std::size_t row = 0; row < block.size(); ++row) {
    product[row] += block.diagonal[row] * vector[row];
    for (std::size_t k = block.inside.row_start[row]; k < block.inside.row_start[row + 1]; ++k) {
      const Node column = block.inside.sources[k];
      product[transposed ? column : row] -= block.inside.weights[k] * vector[transposed ? row : column];
    }
  }
  return product;
}

bool is_normal(const LaplacianBlock& block) {
  const std::vector<double> probe = random_vector(block);
  return std::ranges::equal(plain_product(block, plain_product(block, probe, true), false),
                            plain_product(block, plain_product(block, probe, false), true),
                            [](double one, double other) { return std::abs(one - other) <= 1e-13; });
}

/// The columns of a normal block sum to zero if its rows do, and so then do the rows of this.
LaplacianBlock symmetric_part(LaplacianBlock block) {
  std::vector<Link> links = list_links(block.inside);
  for (Link& link : links) link.weight /= 2;
  block.inside = connect(block.size(), std::move(links), false);
  block.symmetric = true;
  return block;
}

double left_end_of_discs(const LaplacianBlock& block) {
  double end = infinity;
  for (std::size_t row = 0; row < block.size(); ++row)
    end = std::min(end, block.diagonal[row] - gershgorin_radius(block, row));
  return end;
}

/// The greatest distance from `shift` of a place in the discs whose real part is at most `line`.
double reach_of_sliver(const LaplacianBlock& block, double shift, double line) {
  double reach = line - shift;
  for (std::size_t row = 0; row < block.size(); ++row) {
    const double radius = gershgorin_radius(block, row);
    const double along = std::min(line - block.diagonal[row], radius);
    if (along < -radius) continue;
    reach = std::max(
        reach, std::hypot(block.diagonal[row] + along - shift, std::sqrt(radius * radius - along * along)));
  }
  return reach;
}

FilteredModes modes_in_sliver(const LaplacianBlock& block, const Elimination& elimination) {
  const double end = left_end_of_discs(block);
  const auto search = [&](double shift, std::size_t steps) {
    const std::optional<LinearMap> inverse = shifted_inverse(block, elimination, shift);
    const auto level = [&](auto modes) { return 1 / reach_of_sliver(block, shift, least_real_part(modes)); };
    return inverse ? filtered_modes(block, {*inverse, level}, steps) : FilteredModes();
  };
  // The end is often an eigenvalue, which would drown the others. A first look shows how far away they are.
  FilteredModes first = search(end - 1e-8, 8);
  if (first.complete || first.estimates.empty()) return first;
  return search(end - std::abs(first.estimates.back() - end) / 20, 100);
}

/// With the discs as far to the right as rescaling can move them, which for a plain ring is up to its edge.
FilteredModes modes_after_rescaling(const LaplacianBlock& block, const Elimination& elimination,
                                    double left) {
  RescaledBlock rescaled(block);
  if (!rescaled.move_discs_past(elimination, left)) return {};
  for (double beyond = std::ranges::min(block.diagonal); beyond - left > 1e-11;) {
    const double middle = (left + beyond) / 2;
    (rescaled.move_discs_past(elimination, middle) ? left : beyond) = middle;
  }
  return rescaled.restored(modes_in_sliver(rescaled.block(), elimination));
}

}  // namespace

FilteredModes left_edge_if_normal(const LaplacianBlock& block) {
  if (!is_normal(block)) return {};
  const std::optional<Eigenmode> bound = least_symmetric_mode(symmetric_part(block));
  if (!bound) return {};
  std::vector<double> start(block.size());
  std::ranges::transform(bound->vector, start.begin(), [](auto entry) { return entry.real(); });
  // That vector is a sum of the few modes at the edge.
  FilteredModes found = modes_within(block, start, 16);
  for (Eigenmode& mode : found.modes) mode.error = residual(block, mode);
  found.complete = least_real_part(found.modes) <= bound->value.real() + 64 * unit_rounding;
  return found;
}

FilteredModes left_edge_in_discs(const LaplacianBlock& block, const Elimination& elimination, double left) {
  // With zero row sums and no negative link, all discs end at the eigenvalue 0, and no rescaling moves them.
  const bool ends_at_zero = block.rows_sum_to_zero && left_end_of_discs(block) >= -64 * unit_rounding;
  // Rescaling takes some forty factorizations.
  if (!ends_at_zero && elimination.factor_cost <= std::max(3e8, 1e3 * static_cast<double>(block.size()))) {
    FilteredModes found = modes_after_rescaling(block, elimination, left);
    if (found.complete) return found;
  }
  return left_end_of_discs(block) >= left ? modes_in_sliver(block, elimination) : FilteredModes();
}

}  // namespace syncscape
