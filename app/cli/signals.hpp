// What the program does about signals. Nothing below the command line knows of them.
#pragma once

#include <array>
#include <condition_variable>
#include <csignal>
#include <functional>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

namespace syncscape {

/// While it lives, SIGINT, SIGTERM and SIGHUP request a stop. When it ends, or after a few seconds of grace,
/// `farewell` is given the advice, if there is any, and the signal takes its course. A second signal does so
/// at once.
class Interruption {
 public:
  explicit Interruption(std::function<void(const std::string& advice)> farewell);
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  std::stop_token token() const { return stop_.get_token(); }

  void set_advice(std::string advice);
  std::string advice() const;

  /// For a process that is about to end by itself.
  static void forget_signal();

 private:
  void watch(const std::stop_token& over);
  void obey_signal() const;

  std::function<void(const std::string&)> farewell_;
  std::stop_source stop_;
  std::array<struct sigaction, 3> actions_before_{};
  mutable std::mutex mutex_;
  std::string advice_;
  std::jthread thread_;
};

/// From now on a pipe whose reader has gone, or a limit on the size of files, only makes a write fail. Other
/// files are then still saved, and a half-written one is removed.
void let_writes_fail();

/// Ends the program as the broken pipe would have, if there was one.
void obey_broken_pipe();

}  // namespace syncscape
