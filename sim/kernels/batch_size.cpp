#include "sim/kernels/batch_size.hpp"

#include <algorithm>

#include "sim/kernels/x86_links.hpp"

namespace syncscape {
namespace {

/// A stepper's nine copies of so many values stay in the first cache.
constexpr std::size_t cached_values = 640;

/// Nanoseconds for the values of a step, as fitted to Rössler units on a Zen 5. Only ratios matter.
double cost_of_values(std::size_t values) {
  const double in_cache = kernels().machine_width == widest_vector ? 1.5 : 3;
  return static_cast<double>(values) * (values <= cached_values ? in_cache : 4);
}

/// A run by itself must gather its senders, but its stages are more likely to stay in the cache.
bool goes_alone(std::size_t runs, RunSize size) {
  // Lanes differ in their steps, and so some are idle towards the end.
  constexpr double waiting = 1.1;
  const bool has_link_code = kernels().machine_width > 0 && size.terms <= most_emitted_terms;
  const double gathering = !has_link_code ? 1.9 : size.values <= cached_values ? 0.55 : 1.1;
  const auto terms = static_cast<double>(size.terms);
  const double alone = 200 + cost_of_values(size.values) + gathering * terms;
  const double in_lanes = 280 + cost_of_values(widest_vector * size.values) + 1.6 * terms;
  return static_cast<double>(std::min(runs, widest_vector)) * alone <= waiting * in_lanes;
}

}  // namespace

std::size_t lone_runs_in_a_vector() { return kernels().machine_width == 4 ? 4 : widest_vector; }

std::size_t lanes_for_lone(std::size_t runs) {
  return runs > 1 && runs <= lone_runs_in_a_vector() ? lone_runs_in_a_vector() : lanes_for(runs);
}

std::size_t batch_size(std::size_t runs, RunSize size, int threads) {
  constexpr std::size_t most_values = 20'000'000;
  if (size.values * widest_vector > most_values || goes_alone(runs, size)) return 1;
  std::size_t lanes = max_lanes;
  while (lanes > widest_vector && (lanes * size.values > cached_values || lanes * threads > runs)) lanes /= 2;
  return std::min(lanes, runs);
}

}  // namespace syncscape
