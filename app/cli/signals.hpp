// Asks for checkpoints: at intervals, and when a signal is about to end the program.
#pragma once

#include <array>
#include <condition_variable>
#include <csignal>
#include <mutex>
#include <thread>

#include "support/checkpointer.hpp"

namespace syncscape {

/// After SIGINT, SIGTERM or SIGHUP, work has a few seconds to reach a checkpoint. Then, or when it has
/// settled, `farewell` is called and the signal takes its course. A second signal does so at once.
class Watchdog {
 public:
  Watchdog(double checkpoint_seconds, std::function<void()> farewell);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  const Checkpointer::Requests& requests() const { return requests_; }
  /// Asks all work to save its state and end.
  void stop();
  bool is_stopping() const { return stopping_; }
  /// Says that no work is left to save. It does not return if a signal has come.
  void settle();
  /// For a process that is about to end by itself.
  static void forget_signal();

 private:
  void watch(double checkpoint_seconds);
  void obey_signal();

  std::function<void()> farewell_;
  Checkpointer::Requests requests_ = 0;
  std::atomic<bool> stopping_ = false;
  std::array<struct sigaction, 3> actions_before_{};
  std::mutex mutex_;
  std::condition_variable wake_;
  bool is_settled_ = false;
  bool is_over_ = false;
  std::thread thread_;
};

}  // namespace syncscape
