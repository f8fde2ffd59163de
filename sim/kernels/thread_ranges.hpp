// Splits the elements of one large batch among threads.
#pragma once

#include <algorithm>

#include "sim/kernels/kernels.hpp"
#include "support/tasks.hpp"

namespace syncscape {

/// Into how many ranges to split `size` elements. A small range costs more to hand over than to compute.
inline std::size_t range_count(std::size_t size, int threads) {
  constexpr std::size_t smallest_range = 8192;
  return std::clamp<std::size_t>(size / smallest_range, 1, threads);
}

/// Calls work(range, begin, end) for ranges that cover [0, size) and begin where blocks do.
template <class Work>
void for_ranges(std::size_t size, std::size_t ranges, const Work& work) {
  const std::size_t length = (size / ranges / block_size + 1) * block_size;
  run_tasks(ranges, static_cast<int>(ranges), [&](std::size_t range) {
    const FlushSubnormals flush;
    work(range, std::min(size, range * length), std::min(size, (range + 1) * length));
  });
}

}  // namespace syncscape
