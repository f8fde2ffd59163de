// Kernels that give one number a lane. Part of kernels.cpp.

/// Elements from `end` on are padding, and are read as `filler`.
HWY_INLINE Vector load_before(const double* values, std::size_t i, std::size_t end, Vector filler) {
  return i + width <= end ? load(values + i)
                          : hn::IfThenElse(hn::FirstN(doubles, end - i), load(values + i), filler);
}

/// Stores the lanes from `lane` on, in every place where the pattern repeats them.
HWY_INLINE void store_lanes(Vector value, std::size_t lane, std::size_t span, LaneValues& pattern) {
  for (std::size_t i = lane; i < max_lanes; i += span) store(value, &pattern[i]);
}

/// In every layout, node i goes to partial sum i mod 8, and the eight are then added in order.
inline void sum_nodes(const Layout& layout, const double* values, double period, NodeSums& sums) {
  const std::size_t lanes = layout.lanes;
  const std::size_t span = widest_vector * lanes;
  const std::size_t end = layout.nodes * lanes;
  HWY_ALIGN std::array<double, widest_vector * max_lanes> partial_sums;
  HWY_ALIGN std::array<double, widest_vector * max_lanes> partial_squares;
  for (std::size_t column = 0; column < span; column += width) {
    const Vector origin = at_node(layout, values, 0, column & (lanes - 1));
    Vector sum = all(0);
    Vector squares = all(0);
    for (std::size_t i = column; i < end; i += span) {
      Vector difference = load_before(values, i, end, origin) - origin;
      if (period > 0) difference = short_way(difference, period);
      sum += difference;
      squares = hn::MulAdd(difference, difference, squares);
    }
    store(sum, &partial_sums[column]);
    store(squares, &partial_squares[column]);
  }
  const std::size_t repeat = std::max(lanes, width);
  for (std::size_t lane = 0; lane < repeat; lane += width) {
    Vector sum = all(0);
    Vector squares = all(0);
    for (std::size_t part = 0; part < widest_vector; ++part) {
      sum += at_node(layout, partial_sums.data(), part, lane);
      squares += at_node(layout, partial_squares.data(), part, lane);
    }
    store_lanes(at_node(layout, values, 0, lane), lane, repeat, sums.origin);
    store_lanes(sum, lane, repeat, sums.sum);
    store_lanes(squares, lane, repeat, sums.squares);
  }
}

HWY_INLINE Vector most_of_run(const Layout& layout, Vector values) {
  return layout.lanes == 1 ? hn::MaxOfLanes(doubles, values) : values;
}

/// max |x| over the nodes of one component. `poison` turns from 0 to NaN at a value that is not finite.
HWY_INLINE Vector size_over_nodes(const Layout& layout, const double* values, std::size_t lane,
                                  Vector& poison) {
  const std::size_t end = layout.nodes * layout.lanes;
  const std::size_t span = std::max(layout.lanes, width);
  Vector size = all(0);
  for (std::size_t i = lane; i < end; i += span) {
    const Vector value = load_before(values, i, end, all(0));
    size = hn::Max(size, hn::Abs(value));
    poison = hn::MulAdd(value, all(0), poison);
  }
  return most_of_run(layout, size);
}

HWY_INLINE Vector poison_of_run(const Layout& layout, Vector poison) {
  return layout.lanes == 1 ? hn::SumOfLanes(doubles, poison) : poison;
}

HWY_INLINE void largest_by(const Layout& layout, const double* state, const auto& weight, LaneValues& size) {
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    Vector poison = all(0);
    Vector greatest = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      const Vector own = size_over_nodes(layout, state + component * layout.stride(), lane, poison);
      greatest = hn::Max(greatest, own * all(weight(component)));
    }
    store_lanes(greatest + poison_of_run(layout, poison), lane, span, size);
  }
}

inline void largest(const Layout& layout, const double* state, LaneValues& size) {
  largest_by(layout, state, [](std::size_t /*component*/) { return 1.0; }, size);
}

inline void largest_weighted(const Layout& layout, const double* state, std::span<const double> weights,
                             LaneValues& size) {
  largest_by(layout, state, [&](std::size_t component) { return weights[component]; }, size);
}
