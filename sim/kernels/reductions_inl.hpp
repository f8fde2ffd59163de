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

struct StudySize {
  Vector size;    ///< max |x|
  Vector spread;  ///< max x − min x
};

/// Over the nodes of one component. `poison` turns from 0 to NaN at a value that is not finite.
HWY_INLINE StudySize extent(const Layout& layout, const double* values, std::size_t lane, Vector& poison) {
  const std::size_t end = layout.nodes * layout.lanes;
  const std::size_t span = std::max(layout.lanes, width);
  const Vector first = at_node(layout, values, 0, lane);
  Vector low = first;
  Vector high = first;
  for (std::size_t i = lane; i < end; i += span) {
    const Vector value = load_before(values, i, end, first);
    low = hn::Min(low, value);
    high = hn::Max(high, value);
    poison = hn::MulAdd(value, all(0), poison);
  }
  if (layout.lanes == 1) {
    low = hn::MinOfLanes(doubles, low);
    high = hn::MaxOfLanes(doubles, high);
  }
  return {hn::Max(hn::Abs(low), hn::Abs(high)), high - low};
}

HWY_INLINE Vector poison_of_run(const Layout& layout, Vector poison) {
  return layout.lanes == 1 ? hn::SumOfLanes(doubles, poison) : poison;
}

inline void largest(const Layout& layout, const double* state, LaneValues& size) {
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    Vector poison = all(0);
    Vector greatest = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      greatest = hn::Max(greatest, extent(layout, state + component * layout.stride(), lane, poison).size);
    }
    store_lanes(greatest + poison_of_run(layout, poison), lane, span, size);
  }
}

inline void judge_step(const Layout& layout, const double* state, const double* error,
                       const Tolerance& tolerance, LaneValues& ratio, LaneValues& size) {
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    Vector poison = all(0);
    Vector worst = all(0);
    StudySize whole_state{all(0), all(0)};
    Vector error_spread = all(0);
    for (std::size_t component = 0; component < layout.components; ++component) {
      StudySize of_state = extent(layout, state + component * layout.stride(), lane, poison);
      // Nodes on either side of a circle's cut are close.
      if (component < tolerance.periods.size() && tolerance.periods[component] > 0)
        of_state.spread =
            hn::Min(of_state.spread, hn::Abs(all(tolerance.periods[component]) - of_state.spread));
      const StudySize of_error = extent(layout, error + component * layout.stride(), lane, poison);
      const Vector tolerated =
          hn::MulAdd(all(tolerance.relative), of_state.size, load(&tolerance.absolute[lane]));
      worst = hn::Max(worst, of_error.size / tolerated);
      whole_state = {hn::Max(whole_state.size, of_state.size), hn::Max(whole_state.spread, of_state.spread)};
      error_spread = hn::Max(error_spread, of_error.spread);
    }
    if (tolerance.differences > 0) {
      const Vector rounding = all(4 * std::numeric_limits<double>::epsilon()) *
                              (whole_state.size + load(&tolerance.absolute[lane]));
      worst =
          hn::Max(worst, error_spread / hn::MulAdd(all(tolerance.differences), whole_state.spread, rounding));
    }
    poison = poison_of_run(layout, poison);
    store_lanes(worst + poison, lane, span, ratio);
    store_lanes(whole_state.size + poison, lane, span, size);
  }
}
