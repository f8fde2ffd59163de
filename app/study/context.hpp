// How a study is run: all that can differ between two runs of it without changing what it is.
#pragma once

#include <functional>
#include <stop_token>
#include <string>

#include "support/statistics.hpp"
#include "support/tasks.hpp"

namespace syncscape {

class Dispatcher;
struct Plan;

/// Other processes that take jobs of the study.
class Coworkers {
 public:
  virtual ~Coworkers() = default;

  /// Of all processes together, this one among them.
  virtual int threads() const = 0;
  /// Passes their calls to the dispatcher until all have left. It runs on a thread of its own, under the
  /// study's WorkConditions. If one fails, it stops the study through `halt`, and throws once the others have
  /// left.
  virtual void serve(const Plan& plan, Dispatcher& dispatcher, std::stop_source halt) = 0;
};

struct Context {
  int threads = 1;
  std::size_t instruction_set = 0;  ///< see find_instruction_set; resumed work keeps its own
  std::stop_token stop;
  /// Jobs under way hand their state to the store this often, and at a stop. Never, if it is infinite.
  double checkpoint_seconds = infinity;
  // Any thread may call these two, and either may be empty.
  ProgressReport progress;
  std::function<void(const std::string& sentence)> warn;
  Coworkers* coworkers = nullptr;
};

}  // namespace syncscape
