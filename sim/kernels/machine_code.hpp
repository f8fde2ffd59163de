// Passes and links as machine code.
#pragma once

#include <memory>

#include "sim/kernels/kernels.hpp"
#include "sim/kernels/pass.hpp"
#include "sim/kernels/x86_links.hpp"

namespace syncscape {

struct MachineCode {
  /// `step` leads from one vector to the next.
  using Function = void (*)(const double* const* arrays, std::size_t begin, std::size_t end,
                            std::size_t step);

  Function function = nullptr;
  std::shared_ptr<const void> memory;  ///< which holds the function
};

/// There is no function for kernels that interpret, in a build without asmjit, where executable memory is
/// refused, or for a pass that is too large. A thread remembers the code that it has made of late.
MachineCode machine_code_for(const Pass& pass, const Kernels& kernels);

/// The same for links in rows: one function for each block, or none.
std::vector<LinkCode> machine_code_for(const LinkArrays& links, const Layout& layout, const Kernels& kernels);

}  // namespace syncscape
