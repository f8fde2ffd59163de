#include "sim/exponents/tangent_set.hpp"

#include <algorithm>
#include <map>

#include "sim/exponents/orbit_batch.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// The parts that each tangent takes for a step of the orbit: infinite if it fails, and 0 if it is left out.
std::vector<double> try_methods(const TangentProblem& problem, const TangentMethods& methods,
                                const Attempt& from) {
  // The orbit's first steps are short, and a random tangent holds fast modes that must first die out.
  constexpr double settling_steps = 24;
  const double end = from.origin + problem.averaging.time / 128;
  OrbitBatch orbit(std::array{OrbitSubject{&problem.unit, problem.averaging}}, problem.linearization, from,
                   end);
  TangentSet tangents(problem, methods, orbit[0]);
  const auto parts_so_far = [&] {
    std::vector<double> parts;
    for (const auto [coupling, batch, lane] : tangents.tracks())
      parts.push_back(batch == nullptr ? 0 : batch->failure(lane) ? infinity : batch->parts_taken(lane));
    return parts;
  };
  std::vector<double> settled(methods.size());
  double steps = 0;
  while (orbit.aim(0, end)) {
    throw_if_stopped();
    if (orbit.attempt() == 0) continue;
    tangents.follow(0);
    if (++steps == settling_steps) settled = parts_so_far();
  }
  std::vector<double> parts = parts_so_far();
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (std::isfinite(parts[k]))
      parts[k] = steps > settling_steps ? (parts[k] - settled[k]) / (steps - settling_steps) : 0;
  }
  return parts;
}

}  // namespace

std::size_t count_couplings(std::span<const TangentSystem> systems) {
  std::size_t count = 0;
  for (const TangentSystem& system : systems) count += system.couplings.size();
  return count;
}

TangentSet::TangentSet(const TangentProblem& problem, const TangentMethods& methods, Orbit& orbit) {
  for (const TangentSystem& system : problem.systems) {
    std::map<TangentMethod, std::vector<std::size_t>> numbers;
    for (const std::complex<double> coupling : system.couplings) {
      if (const auto method = methods[tracks_.size()]) numbers[*method].push_back(tracks_.size());
      tracks_.push_back({coupling});
    }
    for (const auto& [method, own] : numbers) add_batches(problem, system, method, own, orbit);
  }
}

void TangentSet::add_batches(const TangentProblem& problem, const TangentSystem& system, TangentMethod method,
                             std::span<const std::size_t> numbers, Orbit& orbit) {
  const Model tangent = problem.linearization.tangent(system.form);
  std::map<std::size_t, std::shared_ptr<TangentWorkspace>> workspaces;  // by lanes
  while (!numbers.empty()) {
    const std::size_t size = system.network == nullptr
                                 ? std::min(numbers.size(), max_lanes)
                                 : batch_size(numbers.size(), run_size(tangent, *system.network), 1);
    std::shared_ptr<TangentWorkspace>& workspace = workspaces[lanes_for(size)];
    if (!workspace)
      workspace =
          std::make_shared<TangentWorkspace>(tangent, system, lanes_for(size), method, problem.threads);
    std::vector<std::complex<double>> couplings;
    for (const std::size_t number : numbers.first(size)) couplings.push_back(tracks_[number].coupling);
    batches_.push_back(std::make_unique<TangentBatch>(workspace, couplings, orbit, problem.averaging));
    for (std::size_t lane = 0; lane < size; ++lane)
      tracks_[numbers[lane]] = {couplings[lane], batches_.back().get(), lane};
    numbers = numbers.subspan(size);
  }
}

TangentMethods choose_methods(const TangentProblem& problem, Orbit& orbit) {
  // The stiff method has a stage more, and must save more than that.
  constexpr double least_gain = 1.3;
  TangentMethods methods(count_couplings(problem.systems), TangentMethod::plain);
  if (problem.unit.model->is_map || orbit.failure()) return methods;
  const Attempt from{.origin = orbit.time(), .start = orbit.state()};
  const std::vector<double> plain = try_methods(problem, methods, from);
  if (std::ranges::max(plain) <= least_gain) return methods;
  TangentMethods rivals(methods.size());
  for (std::size_t k = 0; k < rivals.size(); ++k) {
    if (plain[k] > least_gain) rivals[k] = TangentMethod::stiff;
  }
  const std::vector<double> stiff = try_methods(problem, rivals, from);
  for (std::size_t k = 0; k < rivals.size(); ++k) {
    if (rivals[k] && least_gain * stiff[k] <= plain[k]) methods[k] = rivals[k];
  }
  return methods;
}

}  // namespace syncscape
