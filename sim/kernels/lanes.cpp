#include "sim/kernels/lanes.hpp"

#include <algorithm>
#include <bit>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace syncscape {

std::size_t lanes_for(std::size_t runs) {
  return runs == 1 ? 1 : std::max(std::bit_ceil(runs), widest_vector);
}

std::size_t batch_size(std::size_t runs, std::size_t values_per_run, int threads) {
  constexpr std::size_t cached_values = 6000;  // a stepper's ten copies of these stay in a 512 kB cache
  constexpr std::size_t most_values = 20'000'000;
  if (runs < 3 || values_per_run * widest_vector > most_values) return 1;
  std::size_t lanes = max_lanes;
  while (lanes > widest_vector && (lanes * values_per_run > cached_values || lanes * threads > runs))
    lanes /= 2;
  return std::min(lanes, runs);
}

void copy_lane(const Layout& layout, std::size_t lane, const Buffer& from, Buffer& to) {
  const std::size_t size = layout.size();
  for (std::size_t i = lane; i < size; i += layout.lanes) to[i] = from[i];
}

void read_lane(const Layout& layout, std::size_t lane, const Buffer& batch, std::span<double> state) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    state[i] = batch[layout.index(i % layout.components, i / layout.components, lane)];
  }
}

void write_lane(const Layout& layout, std::size_t lane, std::span<const double> state, Buffer& batch) {
  for (std::size_t i = 0; i < state.size(); ++i) {
    batch[layout.index(i % layout.components, i / layout.components, lane)] = state[i];
  }
}

#ifdef __SSE2__
FlushSubnormals::FlushSubnormals() : saved_(_mm_getcsr()) {
  constexpr std::uint32_t flush_results_and_arguments = 0x8040;
  _mm_setcsr(saved_ | flush_results_and_arguments);
}
FlushSubnormals::~FlushSubnormals() { _mm_setcsr(saved_); }
#else
FlushSubnormals::FlushSubnormals() = default;
FlushSubnormals::~FlushSubnormals() = default;
#endif

}  // namespace syncscape
