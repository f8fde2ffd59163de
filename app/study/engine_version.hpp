#pragma once

#include <string_view>

namespace syncscape {

/// The release, "+" and a checksum of the sources that compute, which cmake/engine_version.cmake takes. So it
/// changes whenever the meaning of a checkpoint can, and nobody has to remember to raise it.
std::string_view engine_version();

}  // namespace syncscape
