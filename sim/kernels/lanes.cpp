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

void read_lane(const Layout& layout, std::size_t lane, const Buffer& batch, std::span<double> state) {
  for (std::size_t component = 0; component < layout.components; ++component) {
    for (std::size_t node = 0, i = component; i < state.size(); ++node, i += layout.components)
      state[i] = batch[layout.index(component, node, lane)];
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
