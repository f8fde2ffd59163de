// Debian's libasmjit.a is compiled for programs, and expects `stderr` at a fixed distance from its code. No
// shared module can give it that, so the linker's --wrap points it at this copy.
#include <cstdio>

// NOLINTBEGIN(readability-identifier-naming): the linker asks for these names.
extern "C" {
extern std::FILE* __real_stderr;
std::FILE* __wrap_stderr = __real_stderr;
}
// NOLINTEND(readability-identifier-naming)
