#include "sim/exponents/block_average.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace syncscape {
namespace {

/// Some blocks in a row.
struct Stretch {
  Stretch(std::span<const double> times, std::span<const double> totals)
      : length(times.back() - times.front()), rate((totals.back() - totals.front()) / length) {
    for (std::size_t k = 1; k < times.size(); ++k) {
      const double time = times[k] - times[k - 1];
      const double deviation = totals[k] - totals[k - 1] - rate * time;
      scatter += deviation * deviation * (length / time);
    }
  }

  double length;
  double rate;
  double scatter = 0;  ///< the variance of the whole stretch's growth, times the degrees of freedom
};

/// By what the correlation between neighbouring blocks widens the error of their mean. That is
/// √((1 + r) / (1 − r)) if it fades in equal ratios r. A fifth is put down to chance and to smoothing.
double widening_by_memory(std::span<const double> times, std::span<const double> totals, double rate) {
  double squares = 0;
  double products = 0;
  double before = 0;
  for (std::size_t k = 1; k < times.size(); ++k) {
    const double time = times[k] - times[k - 1];
    const double deviation =
        (totals[k] - totals[k - 1] - rate * time) / std::sqrt(time / (times.back() - times.front()));
    squares += deviation * deviation;
    products += deviation * std::exchange(before, deviation);
  }
  if (!(products > 0.2 * squares)) return 1;
  const double ratio = std::min((products / squares - 0.2) / 0.8, 0.8);
  return std::sqrt((1 + ratio) / (1 - ratio));
}

}  // namespace

std::vector<double> block_ends(double alignment_end, double time, bool is_map) {
  constexpr int blocks = 32;
  std::vector<double> ends;
  for (int block = 0; block <= blocks; ++block) {
    const double offset = block < blocks ? 0.3 * std::remainder(block * block * std::numbers::phi, 1) : 0;
    const double length = time * (block + offset) / blocks;
    ends.push_back(is_map ? std::ceil(alignment_end) + std::ceil(length) : alignment_end + length);
  }
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

Exponent average_growth(std::span<const double> times, std::span<const double> log_sizes) {
  if (log_sizes.back() == -infinity) return {-infinity, 0};
  const Stretch whole(times, log_sizes);
  if (times.size() < 3) return {whole.rate};
  const double se = std::sqrt(whole.scatter / static_cast<double>(times.size() - 2)) / whole.length;
  return {whole.rate, se * widening_by_memory(times, log_sizes, whole.rate)};
}

double unsteady_shift(std::span<const double> times, std::span<const double> totals) {
  // Of a million steady averages with Gaussian blocks, about three exceed this at one of their 31 cuts.
  constexpr double clear_significance = 7;
  const auto freedom = static_cast<double>(times.size()) - 3;
  double clearest = clear_significance;
  double shift = 0;
  for (std::size_t cut = 1; cut + 1 < times.size(); ++cut) {
    const Stretch first(times.first(cut + 1), totals.first(cut + 1));
    const Stretch last(times.subspan(cut), totals.subspan(cut));
    const double diffusion = (first.scatter / first.length + last.scatter / last.length) / freedom;
    const double difference = std::abs(first.rate - last.rate);
    const double significance = difference / std::sqrt(diffusion / first.length + diffusion / last.length);
    if (!(significance > clearest)) continue;
    clearest = significance;
    shift = difference * first.length / (first.length + last.length);
  }
  return shift;
}

void hear_stationarity(Exponent& exponent, std::span<const double> times, std::span<const double> log_sizes,
                       const Averaging& averaging, std::size_t unknowns) {
  constexpr std::size_t fewest_blocks = 16;
  if (averaging.is_survey || times.size() <= fewest_blocks || !std::isfinite(exponent.value)) return;
  const double jordan_bias = static_cast<double>(unknowns) * std::log(11) / averaging.time;
  const double harmless =
      2 * averaging.resolution() + jordan_bias + 100 * averaging.tolerance * std::abs(exponent.value);
  exponent.hear(Witness::stationarity, unsteady_shift(times, log_sizes) <= harmless);
}

}  // namespace syncscape
