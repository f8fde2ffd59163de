#include "sim/kernels/lanes.hpp"

#include <algorithm>
#include <bit>

#include "support/archive.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace syncscape {

std::size_t lanes_for(std::size_t runs) {
  return runs == 1 ? 1 : std::max(std::bit_ceil(runs), widest_vector);
}

std::size_t batch_size(std::size_t runs, RunSize size, int threads) {
  const std::size_t values_per_run = size.values;
  constexpr std::size_t cached_values = 640;  // a stepper's nine copies of these stay in the first cache
  constexpr std::size_t most_values = 20'000'000;
  // Eight lanes cost as much as two small runs by themselves, or four large ones.
  const std::size_t fewest_runs = values_per_run <= 60 ? 3 : 5;
  if (runs < fewest_runs || values_per_run * widest_vector > most_values) return 1;
  std::size_t lanes = max_lanes;
  while (lanes > widest_vector && (lanes * values_per_run > cached_values || lanes * threads > runs))
    lanes /= 2;
  return std::min(lanes, runs);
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

void LaneArchive::transfer(LaneValues& values) {
  io(values[lane]);
  values.set(layout.lanes, lane, values[lane]);
}

void LaneArchive::transfer(std::vector<LaneValues>& values) {
  for (LaneValues& each : values) transfer(each);
}

void LaneArchive::transfer(Buffer& batch) {
  if (batch.empty()) return;
  std::vector<double> state(layout.components * layout.nodes);
  read_lane(layout, lane, batch, state);
  io(state);
  write_lane(layout, lane, state, batch);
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
