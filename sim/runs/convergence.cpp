#include "sim/runs/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

namespace syncscape {
namespace {

/// The logarithm of the error in each of `count` equal groups of the latest blocks.
std::vector<double> log_errors(std::span<const double> block_squares, std::size_t count) {
  const std::size_t size = block_squares.size() / count;
  std::vector<double> logarithms(count);
  for (std::size_t k = 0; k < count; ++k) {
    const auto group = block_squares.last(count * size).subspan(k * size, size);
    logarithms[k] =
        std::log(std::accumulate(group.begin(), group.end(), 0.0) / static_cast<double>(size)) / 2;
  }
  return logarithms;
}

}  // namespace

bool is_converging(std::span<const double> block_squares) {
  if (block_squares.size() < 8) return false;
  const std::vector<double> eighths = log_errors(block_squares, 8);
  const double fall = eighths.front() - eighths.back();
  const bool is_unbroken = fall > 1e-2 && std::ranges::is_sorted(eighths, std::greater());
  const bool is_far = fall > std::numbers::ln10 && eighths.back() == std::ranges::min(eighths);
  if (!is_unbroken && !is_far) return false;

  // If the falls go on shrinking by the same factor, what is left of them must at least halve the error.
  const std::vector<double> quarters = log_errors(block_squares, 4);
  const double earlier = quarters[1] - quarters[2];
  const double later = quarters[2] - quarters[3];
  return later > 0 && later * later >= std::numbers::ln2 * (earlier - later);
}

}  // namespace syncscape
