// Shares a study among ranks. Rank 0 has the desk and the disk; each of the others asks, and waits for an
// answer.
#pragma once

#include <exception>

#include "app/cli/mpi/ranks.hpp"
#include "app/cli/signals.hpp"
#include "app/scenario/plan.hpp"
#include "app/study/dispatcher.hpp"

namespace syncscape {

/// The part of rank 0, which may be the only one.
class Coordinator {
 public:
  explicit Coordinator(const Ranks& ranks) : present_(ranks.count() - 1) {}
  Coordinator(const Coordinator&) = delete;
  Coordinator& operator=(const Coordinator&) = delete;
  /// Sends away any rank that still waits.
  ~Coordinator() { serve(nullptr, nullptr, ""); }

  /// Does jobs too, and returns when all ranks have ended. Throws the first failure of any.
  void share_jobs(const Plan& plan, Dispatcher& dispatcher, int threads, Watchdog& watchdog);

 private:
  /// Without a desk, every answer is to stop.
  void serve(Dispatcher* dispatcher, Watchdog* watchdog, const std::string& identity) noexcept;

  int present_;
  std::exception_ptr failure_;
};

/// The part of any other rank. Its failures are for rank 0 to report.
void assist(const std::function<Plan()>& make_plan, int threads, double checkpoint_seconds);

}  // namespace syncscape
