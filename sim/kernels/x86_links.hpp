// Translates the links of a small network to AVX2 or AVX-512, with their places and weights in the code.
#pragma once

#include <memory>

#include "sim/kernels/kernels.hpp"

namespace syncscape {

/// Gives the bits of Kernels::couple on one block, for a signal that does not wrap.
struct LinkCode {
  using Function = void (*)(const double* signal, const NodeSums* sums, double* block);

  Function function = nullptr;
  std::shared_ptr<const void> memory;  ///< which holds the function
};

/// For the block that begins at element `begin`. The links must be in rows, whatever the layout. Has no
/// function if the build has no emitter, or if the system gives no executable memory.
LinkCode emit_x86_links(const LinkArrays& links, const Layout& layout, std::size_t begin,
                        const Kernels& kernels);

}  // namespace syncscape
