// The values of a that `msf` is asked for.
#pragma once

#include <complex>

#include "app/cli/commands.hpp"

namespace syncscape {

/// Those of --at, and then the grid, with the real part changing fastest.
std::vector<std::complex<double>> read_msf_arguments(const MsfOptions& options);

}  // namespace syncscape
