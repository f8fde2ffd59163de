#include "python/module/task.hpp"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <cfenv>
#include <system_error>
#include <thread>

#include "sim/kernels/kernels.hpp"
#include "support/printable.hpp"
#include "support/work_scope.hpp"

namespace syncscape::python {
namespace {

struct StartedTask {
  std::weak_ptr<Task> task;
  pid_t process;  ///< a forked child has the list, but not the threads
};

/// The GIL guards it.
std::vector<StartedTask>& started_tasks() {
  static std::vector<StartedTask> tasks;
  return tasks;
}

}  // namespace

Task::Task() : ended_(eventfd(0, EFD_CLOEXEC)) {
  if (!ended_) throw std::system_error(errno, std::generic_category(), "cannot start a study");
}

std::shared_ptr<Task> Task::start(Work work, int threads, std::string instruction_set) {
  auto task = std::make_shared<Task>();
  std::thread([task, work = std::move(work), threads, set = std::move(instruction_set)]() mutable {
    task->do_work(std::exchange(work, {}), threads, set);
    eventfd_write(task->end_descriptor(), 1);
  }).detach();
  std::erase_if(started_tasks(), [](const StartedTask& started) { return started.task.expired(); });
  started_tasks().push_back({task, getpid()});
  return task;
}

void Task::end_all() {
  std::vector<std::shared_ptr<Task>> tasks;
  for (const StartedTask& started : started_tasks()) {
    if (auto task = started.task.lock(); task && started.process == getpid())
      tasks.push_back(std::move(task));
  }
  for (const auto& task : tasks) task->stop();
  for (const auto& task : tasks) {
    pollfd ended{task->end_descriptor(), POLLIN};
    poll(&ended, 1, -1);
  }
}

void Task::do_work(const Work& work, int threads, const std::string& instruction_set) try {
  // A thread inherits the rounding and flushing that any library has set in its parent.
  std::fesetenv(FE_DFL_ENV);
  const Context context{.threads = threads > 0 ? threads : available_threads(),
                        .instruction_set = instruction_set.empty()
                                               ? 0
                                               : find_instruction_set(instruction_set, {"SYNCSCAPE_ISA"}),
                        .stop = stop_.get_token(),
                        .progress = [this](double share) { progress_ += share; },
                        .warn =
                            [this](const std::string& sentence) {
                              const std::scoped_lock lock(mutex_);
                              warnings_.push_back(printable(sentence));
                            }};
  const WorkConditions conditions{context.stop, context.instruction_set, context.warn};
  const WorkScope scope(conditions);
  Outcome outcome = work(context, *this);
  const std::scoped_lock lock(mutex_);
  outcome_ = std::move(outcome);
} catch (...) {
  const std::scoped_lock lock(mutex_);
  failure_ = std::current_exception();
}

std::vector<std::string> Task::take_warnings() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(warnings_, {});
}

std::string Task::take_messages() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(messages_, {});
}

void Task::say(const std::string& messages) {
  const std::scoped_lock lock(mutex_);
  messages_ += printable(messages);
}

std::string Task::work_folder() {
  const std::scoped_lock lock(mutex_);
  return printable(work_folder_);
}

void Task::set_work_folder(std::string folder) {
  const std::scoped_lock lock(mutex_);
  work_folder_ = std::move(folder);
}

Outcome Task::take_outcome() {
  const std::scoped_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  return std::move(outcome_);
}

}  // namespace syncscape::python
