#include "sim/stepping/runaway_watch.hpp"

#include <cmath>
#include <utility>

namespace syncscape {

bool RunawayWatch::look(double record, double time, std::size_t attempts, double end) {
  if (!(record > 3 * record_)) return plain_legs_ >= 2;
  const double span = time - std::exchange(time_, time);
  const auto made = static_cast<double>(attempts - std::exchange(attempts_, attempts));
  const double rate = std::log(record / std::exchange(record_, record)) / span;
  const double step = span / made;
  const double slowing = std::exchange(step_, step) / step;
  const bool keeps_rising = rate >= 0.8 * std::exchange(rate_, rate);
  // The steps of each leg are `slowing` times shorter than those of the one before.
  const double attempts_left = made * std::expm1(std::log(slowing) * (end - time) / span) / (slowing - 1);
  const bool is_plain = keeps_rising && made >= 500 && slowing >= 1.4 && attempts_left > 1e7;
  plain_legs_ = is_plain ? plain_legs_ + 1 : 0;
  return plain_legs_ >= 2;
}

}  // namespace syncscape
