#include "app/cli/signals.hpp"

#include <atomic>
#include <chrono>
#include <cstdlib>

namespace syncscape {
namespace {

constexpr std::array ending_signals{SIGINT, SIGTERM, SIGHUP};

std::atomic<int> signal_received = 0;
std::atomic<bool> pipe_broke = false;

void note_signal(int signal) { signal_received = signal; }
void note_broken_pipe(int /*signal*/) { pipe_broke = true; }

/// A signal that is ignored, as under nohup, stays so.
struct sigaction catch_signal(int signal, void (*handler)(int), unsigned flags) {
  struct sigaction noting{};
  noting.sa_handler = handler;
  noting.sa_flags = static_cast<int>(flags | SA_RESTART);
  struct sigaction before{};
  sigaction(signal, nullptr, &before);
  if (before.sa_handler != SIG_IGN) sigaction(signal, &noting, nullptr);
  return before;
}

[[noreturn]] void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  // The first process of a container is deaf to its own signals.
  std::_Exit(128 + signal);
}

}  // namespace

Interruption::Interruption(std::function<void(const std::string&)> farewell)
    : farewell_(std::move(farewell)) {
  for (std::size_t k = 0; k < ending_signals.size(); ++k)
    actions_before_[k] = catch_signal(ending_signals[k], note_signal, SA_RESETHAND);
  thread_ = std::jthread([this](const std::stop_token& over) { watch(over); });
}

Interruption::~Interruption() {
  thread_ = {};
  for (std::size_t k = 0; k < ending_signals.size(); ++k)
    sigaction(ending_signals[k], &actions_before_[k], nullptr);
  if (signal_received != 0) obey_signal();
}

void Interruption::set_advice(std::string advice) {
  const std::scoped_lock lock(mutex_);
  advice_ = std::move(advice);
}

std::string Interruption::advice() const {
  const std::scoped_lock lock(mutex_);
  return advice_;
}

void Interruption::forget_signal() { signal_received = 0; }

void Interruption::obey_signal() const {
  if (const std::string last = advice(); !last.empty()) farewell_(last);
  end_by(signal_received);
}

void Interruption::watch(const std::stop_token& over) {
  constexpr std::chrono::seconds grace(5);
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any alarm;
  auto last_calm = std::chrono::steady_clock::now();
  while (!alarm.wait_for(lock, over, std::chrono::milliseconds(20), [&] { return over.stop_requested(); })) {
    const auto now = std::chrono::steady_clock::now();
    if (signal_received == 0) {
      last_calm = now;
      continue;
    }
    stop_.request_stop();
    if (now - last_calm > grace) obey_signal();
  }
}

void let_writes_fail() {
  catch_signal(SIGPIPE, note_broken_pipe, 0);
  catch_signal(SIGXFSZ, [](int /*signal*/) {}, 0);
}

void obey_broken_pipe() {
  if (pipe_broke) end_by(SIGPIPE);
}

}  // namespace syncscape
