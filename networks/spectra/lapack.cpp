#include "networks/spectra/lapack.hpp"

#include <dlfcn.h>

#include <mutex>
#include <stdexcept>

#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// Which LAPACK it is shows only at run time. Debian's serial OpenBLAS gives wrong results if two threads
/// call it at once. The pthread build allows that, and is kept from threads of its own, whose number would
/// change the last bits. The OpenMP build starts none inside our tasks.
bool prepare_for_concurrent_calls() {
  const auto kind_of_threads = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_parallel"));
  const auto set_threads = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
  constexpr int pthreads = 1;
  if (kind_of_threads == nullptr || set_threads == nullptr || kind_of_threads() != pthreads) return false;
  set_threads(1);
  return true;
}

}  // namespace

void call_lapack(const std::function<lapack_int()>& routine) {
  static const bool allows_concurrent_calls = prepare_for_concurrent_calls();
  static std::mutex mutex;
  std::unique_lock lock(mutex, std::defer_lock);
  if (!allows_concurrent_calls) lock.lock();
  throw_if_stopped();
  if (routine() != 0) throw std::runtime_error("LAPACK could not decompose the Laplacian");
}

}  // namespace syncscape
