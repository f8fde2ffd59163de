// Σ_j A_ij (H_j − H_i). Part of kernels.cpp.
//
// Taking differences link by link costs a subtraction more than the product with the Laplacian, but it is
// exactly 0 in synchrony and loses no digits near it.

/// Σ_j c (H_j − H_i) = c (Σ_j (H_j − H_0) − n (H_i − H_0)).
HWY_INLINE Vector background_input(const LinkArrays& links, const Layout& layout, const NodeSums& sums,
                                   std::size_t lane, Vector own) {
  if (links.background == 0) return all(0);
  const Vector nodes = all(static_cast<double>(layout.nodes));
  return all(links.background) * hn::NegMulAdd(nodes, own - load(&sums.origin[lane]), load(&sums.sum[lane]));
}

template <bool wraps>
HWY_INLINE Vector add_input(Vector input, Vector weight, Vector own, Vector other, double period) {
  return hn::NegMulAdd(weight, wraps ? short_way(own - other, period) : own - other, input);
}

template <std::size_t lanes, bool wraps>
void couple_rows(const LinkArrays& given, const Layout& layout, const Sent& sent, std::size_t begin,
                 std::size_t end, double* block) {
  const LinkArrays links = given;  // which no store can then change
  const double* const signal = sent.values;
  const double period = sent.period;
  constexpr std::size_t vectors = std::min<std::size_t>(lanes / width, 4);
  for (std::size_t node = begin / lanes; node < end / lanes; ++node) {
    for (std::size_t lane = 0; lane < lanes; lane += vectors * width) {
      std::array<Vector, vectors> own;
      std::array<Vector, vectors> input;
      for (std::size_t v = 0; v < vectors; ++v) {
        own[v] = load(signal + node * lanes + lane + v * width);
        input[v] = background_input(links, layout, sent.sums, lane + v * width, own[v]);
      }
      const std::size_t row_end = links.row_start[node + 1];
      for (std::size_t k = links.row_start[node]; k < row_end; ++k) {
        const double* sender = signal + links.sources[k] * lanes + lane;
        const Vector weight = all(links.weights[k]);
        for (std::size_t v = 0; v < vectors; ++v) {
          input[v] = add_input<wraps>(input[v], weight, own[v], load(sender + v * width), period);
        }
      }
      for (std::size_t v = 0; v < vectors; ++v)
        store(input[v], block + node * lanes - begin + lane + v * width);
    }
  }
}

/// The processors' own gather instructions are slower than this, on AMD's and on most of Intel's.
HWY_INLINE Vector gather(const double* values, const std::uint32_t* places) {
  HWY_ALIGN std::array<double, width> gathered;
  for (std::size_t i = 0; i < width; ++i) gathered[i] = values[places[i]];
  return load(gathered.data());
}

using SliceVectors = std::array<Vector, slice_rows / width>;

/// Adds the columns from `column` on, to ever fewer of the first `rows`.
template <bool wraps, bool shared, std::size_t rows = slice_rows>
HWY_INLINE void add_columns(const LinkArrays& links, const Slice& slice, const double* signal, double period,
                            const SliceVectors& own, SliceVectors& input, std::size_t column = 0) {
  constexpr std::size_t fewer_rows = rows - std::max<std::size_t>(width, 4);
  const std::uint32_t* sources = links.sources + slice.first_source;
  for (; column < slice.columns[fewer_rows / 4]; ++column) {
    const double* weights = links.weights + slice.first_weight + column * slice.weight_step;
    for (std::size_t v = 0; v < rows / width; ++v) {
      const Vector other =
          shared ? all(signal[sources[column]]) : gather(signal, sources + column * slice_rows + v * width);
      input[v] = add_input<wraps>(input[v], load(weights + v * width), own[v], other, period);
    }
  }
  if constexpr (fewer_rows > 0)
    add_columns<wraps, shared, fewer_rows>(links, slice, signal, period, own, input, column);
}

template <bool wraps>
void couple_slices(const LinkArrays& given, const Layout& layout, const Sent& sent, std::size_t begin,
                   std::size_t end, double* block) {
  const LinkArrays links = given;  // which no store can then change
  const double* const signal = sent.values;
  const double period = sent.period;
  for (std::size_t row = begin; row < end; row += slice_rows) {
    const Slice& slice = links.slices[row / slice_rows];
    SliceVectors own;
    SliceVectors input;
    for (std::size_t v = 0; v < own.size(); ++v) {
      own[v] =
          slice.is_sorted ? gather(signal, links.rows + row + v * width) : load(signal + row + v * width);
      input[v] = background_input(links, layout, sent.sums, 0, own[v]);
    }
    if (slice.shared) {
      add_columns<wraps, true>(links, slice, signal, period, own, input);
    } else {
      add_columns<wraps, false>(links, slice, signal, period, own, input);
    }
    HWY_ALIGN std::array<double, slice_rows> sums;
    double* const place = slice.is_sorted ? sums.data() : block + row - begin;
    for (std::size_t v = 0; v < input.size(); ++v) store(input[v], place + v * width);
    if (!slice.is_sorted) continue;
    for (std::size_t k = 0; k < slice_rows; ++k) block[links.rows[row + k] - begin] = sums[k];
  }
}

template <bool wraps>
HWY_INLINE auto coupler_for(std::size_t lanes) {
  switch (lanes) {
    case 1: return &couple_slices<wraps>;
    case 8: return &couple_rows<8, wraps>;
    case 16: return &couple_rows<16, wraps>;
    default: return &couple_rows<max_lanes, wraps>;
  }
}

inline void couple(const LinkArrays& links, const Layout& layout, const Sent& sent, std::size_t begin,
                   std::size_t end, double* block) {
  (sent.period > 0 ? coupler_for<true>(layout.lanes) : coupler_for<false>(layout.lanes))(links, layout, sent,
                                                                                         begin, end, block);
}
