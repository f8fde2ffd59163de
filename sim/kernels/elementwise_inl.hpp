// Kernels that treat each element alone. Part of kernels.cpp.

inline void add_scaled(const LaneValues& scale, const double* term, std::size_t size, double* values) {
  for (std::size_t i = 0; i < size; i += width)
    store(
        hn::MulAdd(load(&scale[i % max_lanes]), term != nullptr ? load(term + i) : all(1), load(values + i)),
        values + i);
}

inline void keep_finite(std::size_t size, double* values) {
  for (std::size_t i = 0; i < size; i += width)
    store(hn::IfThenElseZero(hn::IsFinite(load(values + i)), load(values + i)), values + i);
}

HWY_INLINE Vector at_node(const Layout& layout, const double* values, std::size_t node, std::size_t lane) {
  return layout.lanes == 1 ? all(values[node]) : load(values + node * layout.lanes + lane);
}

inline void reduce(double period, std::size_t size, double* values, double* turns) {
  const Vector length = all(period);
  for (std::size_t i = 0; i < size; i += width) {
    const Vector whole = hn::Floor(load(values + i) / length);
    const Vector rest = hn::NegMulAdd(whole, length, load(values + i));
    // Rounding can leave the rest just outside, on either side of the point 0.
    const auto at_end = rest >= length;
    store(hn::IfThenZeroElse(hn::Or(at_end, rest < all(0)), rest), values + i);
    store(load(turns + i) + whole + hn::IfThenElseZero(at_end, all(1)), turns + i);
  }
}

inline void dither(const std::array<std::uint64_t, max_lanes>& keys, const double* before, double period,
                   std::size_t size, double* values) {
  for (std::size_t start = 0; start < size; start += max_lanes) {
    const std::size_t count = std::min(max_lanes, size - start);
    for (std::size_t lane = 0; lane < count; ++lane) {
      const double value = values[start + lane];
      // The finalizer of SplitMix64 (Steele, Lea and Flood, OOPSLA 2014).
      std::uint64_t hash = (std::bit_cast<std::uint64_t>(value) >> 28U) + keys[lane];
      hash = (hash ^ (hash >> 30U)) * 0xBF58476D1CE4E5B9;
      hash = (hash ^ (hash >> 27U)) * 0x94D049BB133111EB;
      const double uniform = std::bit_cast<double>(hash >> 12U | 0x3FF0000000000000U) - 1;
      const double own = std::max(period, std::abs(value));
      // A population that crashes in one step keeps its relative accuracy.
      const double amount = 0x1p-47 * uniform * std::clamp(std::abs(before[start + lane]), own, 0x1p27 * own);
      values[start + lane] = std::copysign(std::abs(value) - amount, value);
    }
  }
}
