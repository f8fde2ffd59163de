// Translates the links of a small network to AVX2 or AVX-512, with their places and weights in the code.
#pragma once

#include <memory>

#include "sim/kernels/kernels.hpp"

namespace syncscape {

/// Code for more links would not stay in the caches. A link counts once for each vector of lanes.
inline constexpr std::size_t most_emitted_terms = 16000;

/// Gives the bits of Kernels::couple on one block, for a signal that does not wrap.
struct LinkCode {
  using Function = void (*)(const double* signal, NodeSums* sums, double* block);

  Function function = nullptr;
  std::shared_ptr<const void> memory;  ///< which holds the function
};

/// Whether the code finds for itself the sums that a background needs.
inline bool sums_nodes(const Layout& layout) {
  return layout.lanes > 1 && layout.nodes >= widest_vector && layout.stride() <= block_size;
}

/// For the block that begins at element `begin`. The links must be in rows, whatever the layout. Has no
/// function if the build has no emitter, or if the system gives no executable memory.
LinkCode emit_x86_links(const LinkArrays& links, const Layout& layout, std::size_t begin,
                        const Kernels& kernels);

}  // namespace syncscape
