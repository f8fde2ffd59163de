#include "app/cli/progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "support/printable.hpp"

namespace syncscape {
namespace {

constexpr std::string_view clear_line = "\r\033[K";

}  // namespace

std::string progress_line(double done, double seconds_spent) {
  constexpr std::size_t width = 30;
  done = std::clamp(done, 1e-6, 1.0);
  const auto left = static_cast<long>(std::ceil(seconds_spent * (1 - done) / done));
  const std::string time = left >= 3600 ? fmt::format("{} h {} min", left / 3600, left / 60 % 60)
                           : left >= 60 ? fmt::format("{} min {} s", left / 60, left % 60)
                                        : fmt::format("{} s", left);
  return fmt::format("[{:<{}}] {:3.0f}%  about {} left",
                     std::string(static_cast<std::size_t>(done * width), '#'), width, std::floor(100 * done),
                     time);
}

void ProgressBar::clear() {
  if (drawn_at_ > 0) console_.errors << clear_line << std::flush;
}

ProgressReport ProgressBar::report() {
  if (!console_.shows_progress) return {};
  return [this](double share) { add(share); };
}

void ProgressBar::say(const std::string& line) {
  const std::scoped_lock lock(mutex_);
  console_.errors << (drawn_at_ > 0 ? clear_line : "") << printable(line) << '\n' << std::flush;
}

void ProgressBar::print(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  clear();
  console_.out << text << std::flush;
}

void ProgressBar::add(double share) {
  const std::scoped_lock lock(mutex_);
  done_ += share;
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  if (seconds < drawn_at_ + 0.2 && (done_ < 0.999 || drawn_at_ == 0)) return;
  drawn_at_ = seconds;
  // A full bar would stand in the way of what is said next.
  console_.errors << clear_line << (done_ < 0.999 ? progress_line(done_, seconds) : "") << std::flush;
}

}  // namespace syncscape
