// libFuzzer's way into the target that the build names.
#include <cstdint>

#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer asks for this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  syncscape::SYNCSCAPE_FUZZ_TARGET({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
