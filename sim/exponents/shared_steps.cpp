#include "sim/exponents/shared_steps.hpp"

#include <tuple>

#include "sim/kernels/batch_size.hpp"

namespace syncscape {
namespace {

/// A map's step costs too little to gain from it.
bool can_share(const OrbitSubject& subject) {
  return subject.unit != nullptr && !subject.unit->model->is_map;
}

auto steps_key(const OrbitSubject& subject) {
  // The bindings name every member, so a new one does not compile until it is known whether lanes may differ
  // in it.
  const auto& [model, parameters, box, transient, dither] = *subject.unit;
  const auto& [time, tolerance, max_step, seed, orbit, is_survey] = subject.averaging;
  return std::tuple(model, transient, time, tolerance, max_step);
}

}  // namespace

std::vector<Indices> sharing_steps(std::span<const OrbitSubject> subjects, int threads) {
  std::vector<Indices> groups;
  Indices sharing;
  for (std::size_t k = 0; k < subjects.size(); ++k)
    (can_share(subjects[k]) ? sharing : groups.emplace_back()).push_back(k);
  for (const Indices& alike : group_by(sharing, [&](std::size_t k) { return steps_key(subjects[k]); })) {
    const std::size_t rounds = (alike.size() - 1) / (threads * lone_runs_in_a_vector()) + 1;
    const std::size_t count = std::min(alike.size(), rounds * threads);
    // Neighbours in a sweep need like numbers of steps.
    for (std::size_t k = 0; k < alike.size(); ++k) {
      if (k == 0 || k * count / alike.size() != (k - 1) * count / alike.size()) groups.emplace_back();
      groups.back().push_back(alike[k]);
    }
  }
  return groups;
}

}  // namespace syncscape
