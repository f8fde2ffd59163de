// Kernels that give one number a lane. Part of kernels.cpp.

/// How the nodes of a run lie in the vectors of a component.
enum class Shape : std::uint8_t {
  lone,    ///< there is one node
  lanes,   ///< each vector holds one node of several runs
  across,  ///< each vector holds several nodes of the one run
};

HWY_INLINE Shape shape_of(const Layout& layout) {
  if (layout.nodes == 1) return Shape::lone;
  return layout.lanes == 1 ? Shape::across : Shape::lanes;
}

#undef SYNCSCAPE_FOR_SHAPE
#define SYNCSCAPE_FOR_SHAPE(shape, function, ...)                          \
  return (shape) == Shape::lone     ? function<Shape::lone>(__VA_ARGS__)   \
         : (shape) == Shape::across ? function<Shape::across>(__VA_ARGS__) \
                                    : function<Shape::lanes>(__VA_ARGS__)

/// The vectors that hold one component of some runs are at `lane`, `lane + step`, and so on up to `end`.
template <Shape shape>
struct NodeVectors {
  HWY_INLINE explicit NodeVectors(const Layout& layout)
      : is_single(layout.lanes == 1), step(std::max(layout.lanes, width)), end(layout.nodes * layout.lanes) {}

  /// Padding is read as a copy of a node, which changes no maximum.
  HWY_INLINE Vector read(const double* values, std::size_t i) const {
    if (shape == Shape::lone && is_single) return all(values[0]);
    if (shape != Shape::across || i + width <= end) return load(values + i);
    return hn::IfThenElse(hn::FirstN(doubles, end - i), load(values + i), all(values[i]));
  }

  HWY_INLINE bool has(std::size_t i) const { return shape != Shape::lone && i < end; }

  bool is_single;
  std::size_t step;
  std::size_t end;
};

template <Shape shape>
HWY_INLINE Vector most_of_run(Vector values) {
  return shape == Shape::across ? hn::MaxOfLanes(doubles, values) : values;
}

/// A poison is 0, and turns to NaN at a value that is not finite.
HWY_INLINE Vector poisoned(Vector poison, Vector value) {
  return hn::Or(poison, value - value);  // NOLINT(misc-redundant-expression): it is NaN for such a value
}

template <Shape shape>
HWY_INLINE Vector poison_of_run(Vector poison) {
  if (shape != Shape::across) return poison;
  return all(hn::AllFalse(doubles, hn::IsNaN(poison)) ? 0 : std::numeric_limits<double>::quiet_NaN());
}

/// Stores the lanes from `lane` on, in every place where the pattern repeats them.
HWY_INLINE void store_lanes(Vector value, std::size_t lane, std::size_t span, LaneValues& pattern) {
  for (std::size_t i = lane; i < max_lanes; i += span) store(value, &pattern[i]);
}

HWY_INLINE void add_difference(Vector difference, double period, Vector& sum, Vector& squares) {
  if (period > 0) difference = short_way(difference, period);
  sum += difference;
  squares = hn::MulAdd(difference, difference, squares);
}

template <class Value>
HWY_INLINE Value add_pairwise(const std::array<Value, widest_vector>& parts) {
  return ((parts[0] + parts[4]) + (parts[2] + parts[6])) + ((parts[1] + parts[5]) + (parts[3] + parts[7]));
}

inline void sum_across(std::size_t nodes, const double* values, double period, NodeSums& sums) {
  HWY_ALIGN std::array<double, widest_vector> partial_sums;
  HWY_ALIGN std::array<double, widest_vector> partial_squares;
  const Vector origin = all(values[0]);
  for (std::size_t column = 0; column < widest_vector; column += width) {
    Vector sum = all(0);
    Vector squares = all(0);
    for (std::size_t i = column; i < nodes; i += widest_vector) {
      const Vector difference = load(values + i) - origin;
      add_difference(
          i + width <= nodes ? difference : hn::IfThenElseZero(hn::FirstN(doubles, nodes - i), difference),
          period, sum, squares);
    }
    store(sum, &partial_sums[column]);
    store(squares, &partial_squares[column]);
  }
  store(origin, sums.origin.data());
  store(all(add_pairwise(partial_sums)), sums.sum.data());
  store(all(add_pairwise(partial_squares)), sums.squares.data());
}

template <bool wraps>
void sum_in_lanes(std::size_t nodes, std::size_t lanes, const double* values, double period, NodeSums& sums) {
  for (std::size_t lane = 0; lane < lanes; lane += width) {
    const Vector origin = load(values + lane);
    std::array<Vector, widest_vector> partial_sums;
    std::array<Vector, widest_vector> partial_squares;
    partial_sums.fill(all(0));
    partial_squares.fill(all(0));
    for (std::size_t first = 0; first < nodes; first += widest_vector) {
#pragma GCC unroll 8
      for (std::size_t part = 0; part < widest_vector; ++part) {
        if (first + part >= nodes) break;
        const Vector plain = load(values + (first + part) * lanes + lane) - origin;
        add_difference(wraps ? short_way(plain, period) : plain, 0, partial_sums[part],
                       partial_squares[part]);
      }
    }
    store(origin, &sums.origin[lane]);
    store(add_pairwise(partial_sums), &sums.sum[lane]);
    store(add_pairwise(partial_squares), &sums.squares[lane]);
  }
}

/// In every layout, node i goes to partial sum i mod 8, and the eight are then added pairwise.
inline void sum_nodes(const Layout& layout, const double* values, double period, NodeSums& sums) {
  const std::size_t lanes = layout.lanes;
  if (lanes == 1) return sum_across(layout.nodes, values, period, sums);
  (period > 0 ? sum_in_lanes<true> : sum_in_lanes<false>)(layout.nodes, lanes, values, period, sums);
}

/// max |x| over the nodes of one component.
template <Shape shape>
HWY_INLINE Vector size_over_nodes(const Layout& layout, const double* values, std::size_t lane,
                                  Vector& poison) {
  const NodeVectors<shape> vectors(layout);
  Vector size = hn::Abs(vectors.read(values, lane));
  poison = poisoned(poison, size);
  for (std::size_t i = lane + vectors.step; vectors.has(i); i += vectors.step) {
    const Vector value = vectors.read(values, i);
    size = hn::Max(size, hn::Abs(value));
    poison = poisoned(poison, value);
  }
  return most_of_run<shape>(size);
}

template <Shape shape>
void largest_of(const Layout& layout, const double* state, LaneValues& size) {
  const std::size_t span = std::max(layout.lanes, width);
  for (std::size_t lane = 0; lane < span; lane += width) {
    Vector poison = all(0);
    Vector greatest = all(0);
    for (std::size_t component = 0; component < layout.components; ++component)
      greatest = hn::Max(greatest,
                         size_over_nodes<shape>(layout, state + component * layout.stride(), lane, poison));
    store_lanes(greatest + poison_of_run<shape>(poison), lane, span, size);
  }
}

inline void largest(const Layout& layout, const double* state, LaneValues& size) {
  SYNCSCAPE_FOR_SHAPE(shape_of(layout), largest_of, layout, state, size);
}
