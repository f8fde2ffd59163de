// A bar with the time remaining, on a terminal.
#pragma once

#include <chrono>
#include <mutex>

#include "app/cli/commands.hpp"
#include "support/tasks.hpp"

namespace syncscape {

std::string progress_line(double done, double seconds_spent);

class ProgressBar {
 public:
  explicit ProgressBar(const Console& console) : console_(console) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  /// Empty if the console shows no progress.
  ProgressReport report();
  /// On a line of its own.
  void say(const std::string& line);
  /// To standard output.
  void print(std::string_view text);
  void clear();

 private:
  void add(double share);

  const Console& console_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double done_ = 0;
  double drawn_at_ = 0;
};

}  // namespace syncscape
