// Asks the jobs under way for checkpoints: at intervals, and when the study is stopped.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "support/checkpointer.hpp"

namespace syncscape {

class CheckpointClock {
 public:
  CheckpointClock(double seconds, const std::stop_token& stop)
      : at_stop_(stop, [this] { ++requests_; }), ticking_([this, seconds](const std::stop_token& over) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any alarm;
          while (!alarm.wait_for(lock, over, std::chrono::duration<double>(seconds),
                                 [&] { return over.stop_requested(); }))
            ++requests_;
        }) {}

  const Checkpointer::Requests& requests() const { return requests_; }

 private:
  Checkpointer::Requests requests_ = 0;
  std::stop_callback<std::function<void()>> at_stop_;
  std::jthread ticking_;
};

}  // namespace syncscape
