#include "networks/spectra/lapack.hpp"

#include <dlfcn.h>

#include <mutex>
#include <stdexcept>

#include "support/work_scope.hpp"

namespace syncscape {
namespace {

template <class Function>
Function* openblas_function(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_DEFAULT, name));
}

/// Which LAPACK it is shows only at run time. Debian's serial OpenBLAS gives wrong results if two threads
/// call it at once. The pthread build allows that, and is kept from threads of its own, whose number would
/// change the last bits. It gets them back after the last call, since NumPy may use the same library. The
/// OpenMP build starts none inside our tasks.
class LapackGate {
 public:
  void lock() {
    mutex_.lock();
    if (!has_pthreads_) return;
    if (callers_++ == 0) {
      own_threads_ = get_threads_();
      set_threads_(1);
    }
    mutex_.unlock();
  }

  void unlock() {
    if (has_pthreads_) {
      mutex_.lock();
      if (--callers_ == 0) set_threads_(own_threads_);
    }
    mutex_.unlock();
  }

 private:
  static constexpr int pthreads = 1;
  int (*kind_of_threads_)() = openblas_function<int()>("openblas_get_parallel");
  int (*get_threads_)() = openblas_function<int()>("openblas_get_num_threads");
  void (*set_threads_)(int) = openblas_function<void(int)>("openblas_set_num_threads");
  bool has_pthreads_ = kind_of_threads_ != nullptr && get_threads_ != nullptr && set_threads_ != nullptr &&
                       kind_of_threads_() == pthreads;
  std::mutex mutex_;
  int callers_ = 0;
  int own_threads_ = 1;
};

}  // namespace

void call_lapack(const std::function<lapack_int()>& routine) {
  static LapackGate gate;
  const std::scoped_lock lock(gate);
  throw_if_stopped();
  if (routine() != 0) throw std::runtime_error("LAPACK could not decompose the Laplacian");
}

}  // namespace syncscape
