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

template <std::size_t lanes>
void couple_rows(const LinkArrays links, const Layout& layout, const double* signal, const NodeSums& sums,
                 std::size_t begin, std::size_t end, double* block) {
  constexpr std::size_t vectors = std::min<std::size_t>(lanes / width, 4);
  for (std::size_t node = begin / lanes; node < end / lanes; ++node) {
    for (std::size_t lane = 0; lane < lanes; lane += vectors * width) {
      std::array<Vector, vectors> own;
      std::array<Vector, vectors> input;
      for (std::size_t v = 0; v < vectors; ++v) {
        own[v] = load(signal + node * lanes + lane + v * width);
        input[v] = background_input(links, layout, sums, lane + v * width, own[v]);
      }
      const std::size_t row_end = links.row_start[node + 1];
      for (std::size_t k = links.row_start[node]; k < row_end; ++k) {
        const double* sender = signal + links.sources[k] * lanes + lane;
        const Vector weight = all(links.weights[k]);
        for (std::size_t v = 0; v < vectors; ++v) {
          input[v] = hn::NegMulAdd(weight, own[v] - load(sender + v * width), input[v]);
        }
      }
      for (std::size_t v = 0; v < vectors; ++v)
        store(input[v], block + node * lanes - begin + lane + v * width);
    }
  }
}

HWY_INLINE Vector gather(const double* values, const std::uint32_t* places) {
  const hn::Rebind<std::int32_t, Doubles> narrow;
  const hn::RebindToSigned<Doubles> wide;
  const auto indices = hn::PromoteTo(wide, hn::LoadU(narrow, reinterpret_cast<const std::int32_t*>(places)));
  return hn::GatherIndex(doubles, values, indices);
}

inline void couple_slices(const LinkArrays links, const Layout& layout, const double* signal,
                          const NodeSums& sums, std::size_t begin, std::size_t end, double* block) {
  constexpr std::size_t vectors = slice_rows / width;
  for (std::size_t row = begin; row < end; row += slice_rows) {
    const Slice& slice = links.slices[row / slice_rows];
    std::array<Vector, vectors> own;
    std::array<Vector, vectors> input;
    for (std::size_t v = 0; v < vectors; ++v) {
      own[v] = load(signal + row + v * width);
      input[v] = background_input(links, layout, sums, 0, own[v]);
    }
    const std::uint32_t* sources = links.sources + slice.first_source;
    const double* weights = links.weights + slice.first_weight;
    for (std::size_t column = 0; column < slice.columns; ++column, weights += slice_rows) {
      for (std::size_t v = 0; v < vectors; ++v) {
        const Vector sent = slice.shared ? all(signal[sources[column]])
                                         : gather(signal, sources + column * slice_rows + v * width);
        input[v] = hn::NegMulAdd(load(weights + v * width), own[v] - sent, input[v]);
      }
    }
    for (std::size_t v = 0; v < vectors; ++v) store(input[v], block + row - begin + v * width);
  }
}

inline void couple(const LinkArrays& links, const Layout& layout, const double* signal, const NodeSums& sums,
                   std::size_t begin, std::size_t end, double* block) {
  switch (layout.lanes) {
    case 1: return couple_slices(links, layout, signal, sums, begin, end, block);
    case 8: return couple_rows<8>(links, layout, signal, sums, begin, end, block);
    case 16: return couple_rows<16>(links, layout, signal, sums, begin, end, block);
    default: return couple_rows<max_lanes>(links, layout, signal, sums, begin, end, block);
  }
}
