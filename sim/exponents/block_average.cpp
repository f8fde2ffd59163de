#include "sim/exponents/block_average.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {

std::vector<double> block_ends(double alignment, double time, bool is_map) {
  constexpr int blocks = 32;
  std::vector<double> ends;
  for (int block = 0; block <= blocks; ++block) {
    const double length = time * block / blocks;
    ends.push_back(is_map ? std::ceil(alignment) + std::ceil(length) : alignment + length);
  }
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

Exponent average_growth(std::span<const double> times, std::span<const double> log_sizes) {
  if (log_sizes.back() == -infinity) return {-infinity, 0};
  RunningMean blocks;
  for (std::size_t k = 1; k < times.size(); ++k) {
    blocks.add((log_sizes[k] - log_sizes[k - 1]) / (times[k] - times[k - 1]));
  }
  return {(log_sizes.back() - log_sizes.front()) / (times.back() - times.front()), blocks.standard_error()};
}

}  // namespace syncscape
