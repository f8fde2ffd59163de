#include "networks/spectra/rescaling.hpp"

#include <algorithm>
#include <cmath>

#include "networks/transforms.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

bool are_positive_numbers(const std::vector<double>& scales) {
  return !scales.empty() &&
         std::ranges::all_of(scales, [](double scale) { return scale > 0 && scale < infinity; });
}

/// Up to a common factor, from products with random vectors. Empty if there is no inverse.
std::vector<double> row_lengths_of_inverse(LaplacianBlock block, const Elimination& elimination,
                                           std::complex<double> shift) {
  block.rows_sum_to_zero = false;
  const std::optional<LinearMap> inverse = shifted_inverse(block, elimination, shift);
  if (!inverse) return {};
  RandomStream random(0, Purpose::probe, 1);
  std::vector<double> probe(block.size());
  std::vector<double> image(block.size());
  std::vector<double> lengths(block.size());
  for (int k = 0; k < 24; ++k) {
    for (double& entry : probe) entry = random.uniform() - 0.5;
    (*inverse)(probe, image);
    // Only the real part is at hand, whose sign swings along the ring. One more product shifts its phase.
    multiply(block, image, probe);
    for (std::size_t row = 0; row < block.size(); ++row)
      lengths[row] += std::abs(image[row]) + std::abs(probe[row]);
  }
  return lengths;
}

}  // namespace

void RescaledBlock::rescale(const std::vector<double>& scales) {
  if (!rescaled_) rescaled_ = original_;
  rescaled_->rows_sum_to_zero = false;
  log_scales_.resize(scales.size());
  Network& inside = rescaled_->inside;
  for (std::size_t row = 0; row < scales.size(); ++row) {
    log_scales_[row] += std::log(scales[row]);
    for (std::size_t k = inside.row_start[row]; k < inside.row_start[row + 1]; ++k)
      inside.weights[k] *= scales[inside.sources[k]] / scales[row];
  }
}

bool RescaledBlock::move_discs_past(const Elimination& elimination, double line) {
  // There is such a D exactly if (diag(B) − |A| − line) u = 1 has a positive solution, and D = diag(u) is
  // one.
  LaplacianBlock comparison = block();
  comparison.rows_sum_to_zero = false;
  for (double& weight : comparison.inside.weights) weight = std::abs(weight);
  const std::optional<LinearMap> inverse = shifted_inverse(comparison, elimination, line);
  if (!inverse) return false;
  std::vector<double> scales(comparison.size());
  (*inverse)(std::vector(comparison.size(), 1.0), scales);
  if (!are_positive_numbers(scales)) return false;
  rescale(scales);
  return true;
}

bool RescaledBlock::balance_inverse(const Elimination& elimination, std::complex<double> shift) {
  LaplacianBlock transposed = block();
  transposed.inside = reversed(transposed.inside);
  std::vector<double> scales = row_lengths_of_inverse(block(), elimination, shift);
  const std::vector<double> columns = row_lengths_of_inverse(std::move(transposed), elimination, shift);
  if (!are_positive_numbers(scales) || !are_positive_numbers(columns)) return false;
  for (std::size_t row = 0; row < scales.size(); ++row)
    scales[row] = std::sqrt(scales[row]) / std::sqrt(columns[row]);
  if (std::ranges::max(scales) < 30 * std::ranges::min(scales)) return false;
  rescale(scales);
  return true;
}

FilteredModes RescaledBlock::restored(FilteredModes found) const {
  if (!rescaled_) return found;
  const double least = least_real_part(found.modes);
  for (Eigenmode& mode : found.modes) {
    double largest = -infinity;
    for (std::size_t row = 0; row < log_scales_.size(); ++row)
      largest = std::max(largest, log_scales_[row] + std::log(std::abs(mode.vector[row])));
    for (std::size_t row = 0; row < log_scales_.size(); ++row)
      mode.vector[row] *= std::exp(log_scales_[row] - largest);
  }
  // This also removes the eigenvalue 0, whose vector is constant.
  std::erase_if(found.modes,
                [&](const Eigenmode& mode) { return !(residual(original_, mode) <= accepted_residual); });
  found.complete = found.complete && least_real_part(found.modes) == least;
  return found;
}

}  // namespace syncscape
