#include "support/tasks.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>

#include "support/work_scope.hpp"

namespace syncscape {

ProgressReport part_of(const ProgressReport& whole, double share) {
  if (!whole) return {};
  return [whole, share](double done) { whole(done * share); };
}

int available_threads() { return omp_get_max_threads(); }

void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  std::atomic_flag failed;
  std::exception_ptr failure;
  const WorkConditions& conditions = work_conditions();
  const auto work = [&] {
    const WorkScope scope(conditions);
    for (std::size_t index = next++; index < count && !failed.test(); index = next++) {
      try {
        task(index);
      } catch (...) {
        if (!failed.test_and_set()) failure = std::current_exception();
      }
    }
  };
  if (omp_get_level() > 0) {
    const std::size_t helpers = std::min<std::size_t>(omp_get_num_threads(), count);
    for (std::size_t helper = 1; helper < helpers; ++helper) {
#pragma omp task default(shared)
      work();
    }
    work();
#pragma omp taskwait
  } else {
#pragma omp parallel default(shared) num_threads(threads)
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace syncscape
