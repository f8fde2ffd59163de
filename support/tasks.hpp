// Independent pieces of work, shared among threads.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace syncscape {

/// Told, now and then, what further share of a piece of work is done. Any thread may call it.
using ProgressReport = std::function<void(double share)>;

/// The report for a part that makes up `share` of the whole.
ProgressReport part_of(const ProgressReport& whole, double share);

/// Turns "this much is done" into reports, and makes few of them.
class ProgressMeter {
 public:
  explicit ProgressMeter(ProgressReport report) : report_(std::move(report)) {}

  void reach(double done) {
    if (report_ && (done > reported_ + 1e-3 || done == 1)) report_(done - std::exchange(reported_, done));
  }

 private:
  ProgressReport report_;
  double reported_ = 0;
};

int available_threads();

/// Calls task(0), ..., task(count - 1), started in that order. Called from inside a task, it lends the work
/// to those of the outer call's threads that are idle. After an exception no further task starts.
/// Tasks run under the caller's WorkConditions.
void run_tasks(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace syncscape
