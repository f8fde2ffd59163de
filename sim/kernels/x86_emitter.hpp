// Translates a pass to AVX2 or AVX-512. Only its source file uses asmjit.
#pragma once

#include "sim/kernels/machine_code.hpp"

namespace syncscape {

/// Has no function if the build has no emitter, or if the system gives no executable memory.
MachineCode emit_x86(const Pass& pass, const Kernels& kernels);

}  // namespace syncscape
