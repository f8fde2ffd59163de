// Kernels that treat each element alone. Part of kernels.cpp.

template <std::size_t count>
void combine_terms(const Combination& combination, std::size_t begin, std::size_t end, double* result) {
  const double* const base = combination.base;
  const double* const scale = combination.scale->data();
  std::array<const double*, count> terms{};
  std::array<Vector, count> coefficients;
  for (std::size_t k = 0; k < count; ++k) {
    terms[k] = combination.terms[k];
    coefficients[k] = all(combination.coefficients[k]);
  }
  for (std::size_t i = begin; i < end; i += width) {
    Vector sum = coefficients[0] * load(terms[0] + i);
    for (std::size_t k = 1; k < count; ++k) sum = hn::MulAdd(coefficients[k], load(terms[k] + i), sum);
    store(hn::MulAdd(load(scale + i % max_lanes), sum, base != nullptr ? load(base + i) : all(0)),
          result + i);
  }
}

inline void combine(const Combination& combination, std::size_t begin, std::size_t end, double* result) {
  static constexpr auto by_count = []<std::size_t... k>(std::index_sequence<k...>) {
    return std::array{combine_terms<k + 1>...};
  }(std::make_index_sequence<max_terms>());
  by_count[combination.count - 1](combination, begin, end, result);
}

inline void interpolate(const Interpolation& interpolation, std::size_t size, double* result) {
  for (std::size_t i = 0; i < size; i += width) {
    Vector sum = all(0);
    for (std::size_t k = 0; k < interpolation.count; ++k) {
      sum = hn::MulAdd(load(&interpolation.weights[k][i % max_lanes]), load(interpolation.terms[k] + i), sum);
    }
    store(hn::MulAdd(load(&(*interpolation.scale)[i % max_lanes]), sum, load(interpolation.base + i)),
          result + i);
  }
}

HWY_INLINE Vector at_node(const Layout& layout, const double* values, std::size_t node, std::size_t lane) {
  return layout.lanes == 1 ? all(values[node]) : load(values + node * layout.lanes + lane);
}

inline void recentre(const Layout& layout, std::size_t root, const LaneValues& scale, double* state) {
  const std::size_t stride = layout.stride();
  const std::size_t span = std::max(layout.lanes, width);
  for (double* values = state; values != state + layout.components * stride; values += stride) {
    for (std::size_t lane = 0; lane < span; lane += width) {
      const Vector origin = root < layout.nodes ? at_node(layout, values, root, lane) : all(0);
      const Vector factor = load(&scale[lane]);
      for (std::size_t i = lane; i < stride; i += span)
        store((load(values + i) - origin) * factor, values + i);
    }
  }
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
