// What long computations need from their caller. It belongs to a thread and to the tasks that the thread
// starts, so two studies in one process never meet.
#pragma once

#include <exception>
#include <functional>
#include <stop_token>
#include <string>

namespace syncscape {

/// Leaves work that was told to stop.
struct Stopped : std::exception {
  const char* what() const noexcept override { return "the work was stopped"; }
};

struct WorkConditions {
  std::stop_token stop;
  std::size_t instruction_set = 0;  ///< its place among the available kernels; 0 is the fastest
  /// Takes a sentence that the user should see at once. Any thread may call it, and it may be empty.
  std::function<void(const std::string&)> warn;
};

/// While it lives, this thread works under the conditions, which must outlive it.
class WorkScope {
 public:
  explicit WorkScope(const WorkConditions& conditions);
  explicit WorkScope(WorkConditions&&) = delete;
  WorkScope(const WorkScope&) = delete;
  WorkScope& operator=(const WorkScope&) = delete;
  ~WorkScope();

 private:
  const WorkConditions* before_;
};

/// Those of the innermost scope, or the defaults.
const WorkConditions& work_conditions();

/// Throws Stopped if a stop was requested. It is cheap enough for every step of a loop.
void throw_if_stopped();

void warn_at_once(const std::string& sentence);

}  // namespace syncscape
