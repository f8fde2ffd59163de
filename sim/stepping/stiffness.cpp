#include "sim/stepping/stiffness.hpp"

#include <algorithm>

#include "support/work_scope.hpp"

namespace syncscape {

bool StiffnessWatch::can_go_on(double rate, double pace, double step, double time_left) {
  // Strong coupling makes many a quick run mildly stiff, and that is not worth a word.
  constexpr double noticeable_steps = 2e5;
  // A loose tolerance alone brings steps to the limit, without scales that lie far apart.
  const bool at_the_limit =
      rate * step > 0.6 * stable_reach_ && rate * step < 2 * stable_reach_ && rate > 100 * pace;
  probes_in_a_row_ = at_the_limit ? probes_in_a_row_ + 1 : 0;
  const double steps_left = time_left * rate / stable_reach_;
  if (probes_in_a_row_ < 4 || steps_left < noticeable_steps) return true;
  if (rate_ == 0) warn_at_once(std::string("A run is stiff, and will be slow. ") + stiffness_remedy);
  rate_ = std::max(rate_, rate);
  // A passing stiff stretch, as in a relaxation oscillator, gets time to pass.
  return steps_left <= most_stiff_steps || probes_in_a_row_ < 400;
}

}  // namespace syncscape
