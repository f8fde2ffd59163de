// Translates a pass to AVX2 or AVX-512.
#pragma once

#include "sim/kernels/machine_code.hpp"

namespace syncscape {

/// Has no function if the build has no emitter, or if the system gives no executable memory.
MachineCode emit_x86(const Pass& pass, const Kernels& kernels);

}  // namespace syncscape
