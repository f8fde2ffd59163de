#include "app/cli/signals.hpp"

#include <chrono>
#include <cstdlib>

namespace syncscape {
namespace {

constexpr std::array ending_signals{SIGINT, SIGTERM, SIGHUP};

std::atomic<int> signal_received = 0;

void note_signal(int signal) { signal_received = signal; }

}  // namespace

Watchdog::Watchdog(double checkpoint_seconds, std::function<void()> farewell)
    : farewell_(std::move(farewell)) {
  struct sigaction noting{};
  noting.sa_handler = note_signal;
  noting.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (std::size_t k = 0; k < ending_signals.size(); ++k) {
    sigaction(ending_signals[k], nullptr, &actions_before_[k]);
    // A signal that is ignored, as under nohup, stays so.
    if (actions_before_[k].sa_handler != SIG_IGN) sigaction(ending_signals[k], &noting, nullptr);
  }
  thread_ = std::thread(&Watchdog::watch, this, checkpoint_seconds);
}

Watchdog::~Watchdog() {
  std::unique_lock lock(mutex_);
  is_over_ = true;
  lock.unlock();
  wake_.notify_one();
  thread_.join();
  for (std::size_t k = 0; k < ending_signals.size(); ++k)
    sigaction(ending_signals[k], &actions_before_[k], nullptr);
  if (const int signal = signal_received.exchange(0)) std::raise(signal);
}

void Watchdog::stop() {
  if (!stopping_.exchange(true)) ++requests_;
}

void Watchdog::settle() {
  const std::scoped_lock lock(mutex_);
  is_settled_ = true;
  if (signal_received != 0) obey_signal();
}

void Watchdog::forget_signal() { signal_received = 0; }

void Watchdog::obey_signal() {
  farewell_();
  std::signal(signal_received, SIG_DFL);
  std::raise(signal_received);
  // The first process of a container is deaf to its own signals.
  std::_Exit(128 + signal_received);
}

void Watchdog::watch(double checkpoint_seconds) {
  using Seconds = std::chrono::duration<double>;
  constexpr Seconds grace(5);
  const Seconds tick(std::min(checkpoint_seconds, 0.02));
  auto last_request = std::chrono::steady_clock::now();
  auto last_calm = last_request;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, tick, [&] { return is_over_; })) {
    const auto now = std::chrono::steady_clock::now();
    if (signal_received != 0) {
      stop();
      if (is_settled_ || now - last_calm > grace) obey_signal();
      continue;
    }
    last_calm = now;
    if (now - last_request < Seconds(checkpoint_seconds)) continue;
    last_request = now;
    ++requests_;
  }
}

}  // namespace syncscape
