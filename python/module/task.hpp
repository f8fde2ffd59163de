// Work on a thread of its own, which Python starts and then watches. The thread never touches the
// interpreter, so it needs no GIL. It also takes its OpenMP threads with it when it ends, and a process that
// has none can fork.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <variant>

#include "app/figures/figure.hpp"
#include "app/store/disk.hpp"
#include "app/store/memory_result.hpp"
#include "app/study/context.hpp"

namespace syncscape::python {

/// Panels with their scales fitted.
struct Drawing {
  plot::Panels panels;
  std::size_t columns = 1;
  double width = 0;  ///< in inches
  double height = 0;
  std::vector<std::size_t> key_rows;  ///< of each panel
};

using Outcome = std::variant<MemoryResult::Content, Drawing>;

class Task {
 public:
  using Work = std::function<Outcome(const Context&, Task&)>;

  /// `threads` may be 0, for one a core. `instruction_set` may be empty, for the fastest.
  static std::shared_ptr<Task> start(Work work, int threads, std::string instruction_set);
  /// Stops all tasks and waits for them, since none may outlive the libraries.
  static void end_all();

  /// It can be read once the work has ended.
  int end_descriptor() const { return ended_.number(); }
  void stop() { stop_.request_stop(); }
  double progress() const { return progress_; }
  std::vector<std::string> take_warnings();
  /// What happened to other files.
  std::string take_messages();
  void say(const std::string& messages);
  /// Where the work lies that a later call could resume; empty if nowhere.
  std::string work_folder();
  void set_work_folder(std::string folder);

  /// Once the work has ended. It throws what the work threw.
  Outcome take_outcome();

  Task();

 private:
  void do_work(const Work& work, int threads, const std::string& instruction_set);

  Descriptor ended_;
  std::stop_source stop_;
  std::atomic<double> progress_ = 0;
  std::mutex mutex_;
  std::vector<std::string> warnings_;
  std::string messages_;
  std::string work_folder_;
  Outcome outcome_;
  std::exception_ptr failure_;
};

}  // namespace syncscape::python
