#include "sim/stiffness.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

namespace syncscape {
namespace {

std::function<void()> exchange_listener(std::function<void()> next) {
  static std::mutex mutex;
  static std::function<void()> listener;
  const std::scoped_lock lock(mutex);
  return std::exchange(listener, std::move(next));
}

}  // namespace

bool StiffnessWatch::can_go_on(double rate, double pace, double step, double time_left) {
  // Strong coupling makes many a quick run mildly stiff, and that is not worth a word.
  constexpr double noticeable_steps = 2e5;
  // A loose tolerance alone brings steps to the limit, without scales that lie far apart.
  const bool at_the_limit =
      rate * step > 0.6 * stable_reach_ && rate * step < 2 * stable_reach_ && rate > 100 * pace;
  probes_in_a_row_ = at_the_limit ? probes_in_a_row_ + 1 : 0;
  const double steps_left = time_left * rate / stable_reach_;
  if (probes_in_a_row_ < 4 || steps_left < noticeable_steps) return true;
  if (rate_ == 0) {
    if (const auto listener = exchange_listener({})) listener();
  }
  rate_ = std::max(rate_, rate);
  // A passing stiff stretch, as in a relaxation oscillator, gets time to pass.
  return steps_left <= most_stiff_steps || probes_in_a_row_ < 400;
}

StiffnessListener::StiffnessListener(std::function<void()> hear) { exchange_listener(std::move(hear)); }

StiffnessListener::~StiffnessListener() { exchange_listener({}); }

}  // namespace syncscape
