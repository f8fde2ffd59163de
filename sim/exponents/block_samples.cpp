#include "sim/exponents/block_samples.hpp"

#include <cmath>
#include <utility>

#include "sim/exponents/block_average.hpp"

namespace syncscape {
namespace {

/// Of a mean block. The shortest block is no shorter.
constexpr double window_share = 0.7;

}  // namespace

BlockSamples::BlockSamples(std::span<const double> ends, std::size_t series, bool is_map)
    : ends_(ends),
      width_(is_map ? 0 : window_share * (ends.back() - ends.front()) / static_cast<double>(ends.size() - 1)),
      samples_(is_map ? 1 : 64),
      log_sizes_(series),
      sums_(series) {
  find_next_time();
}

void BlockSamples::find_next_time() {
  const double left = 1 - (static_cast<double>(taken_) + 0.5) / static_cast<double>(samples_);
  next_time_ = taken_ < samples_ && blocks() < ends_.size() ? ends_[blocks()] - left * width_ : infinity;
}

double BlockSamples::pass_samples(double time) {
  // The weights rise and fall in a straight line, and add up to exactly 1.
  const auto count = static_cast<double>(samples_);
  double weight = 0;
  for (; next_time_ <= time; find_next_time()) {
    const double from_middle = std::abs(2 * static_cast<double>(taken_++) + 1 - count) / count;
    weight += samples_ == 1 ? 1 : 2 * (1 - from_middle) / count;
  }
  earliness_ += weight * (ends_[blocks()] - time);
  return weight;
}

void BlockSamples::store_block() {
  times_.push_back(ends_[blocks()] - std::exchange(earliness_, 0));
  for (std::size_t k = 0; k < sums_.size(); ++k) log_sizes_[k].push_back(std::exchange(sums_[k], 0));
  taken_ = 0;
  find_next_time();
}

Exponent BlockSamples::growth(std::size_t series, double tolerance) const {
  Exponent exponent = average_growth(times_, log_sizes_[series]);
  if (samples_ == 1 || !std::isfinite(exponent.value)) return exponent;
  // Two samples lie 7/30 of a window apart on average, and smoothing hides that much of a block's random
  // walk.
  const double hidden = 7.0 / 30 * window_share;
  exponent.se = std::hypot(exponent.se / std::sqrt(1 - hidden), tolerance * exponent.value);
  return exponent;
}

}  // namespace syncscape
