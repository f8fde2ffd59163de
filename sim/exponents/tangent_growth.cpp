#include "sim/exponents/tangent_growth.hpp"

#include <algorithm>

#include "models/traits.hpp"
#include "sim/exponents/nearby_orbits.hpp"
#include "sim/exponents/tangent_average.hpp"

namespace syncscape {
namespace {

/// The systems with only the couplings that have these numbers, which rise.
std::vector<TangentSystem> with_couplings(std::span<const TangentSystem> systems,
                                          std::span<const std::size_t> numbers) {
  std::vector<TangentSystem> chosen;
  std::size_t number = 0;
  for (const TangentSystem& system : systems) {
    TangentSystem part{system.form, system.network, system.root};
    for (const std::complex<double> coupling : system.couplings) {
      if (std::ranges::binary_search(numbers, number++)) part.couplings.push_back(coupling);
    }
    if (!part.couplings.empty()) chosen.push_back(std::move(part));
  }
  return chosen;
}

/// Of the system's first coupling.
Exponent parting_rate_of(const Unit& unit, const TangentSystem& system, const Averages& from,
                         const Averaging& averaging) {
  // A longer chain would amplify the rounding of the states.
  constexpr std::size_t most_nodes = 8;
  const double strength = system.couplings[0].real();
  // The pull of a link that does not vanish is already part of the unit.
  if (system.form == TangentForm::complex_mode || !links_vanish(*unit.model, unit.parameters)) return {};
  if (system.network == nullptr) return parting_rate(unit, strength, from, averaging);
  if (system.network->nodes() > most_nodes || system.root >= system.network->nodes()) return {};
  return parting_rate(unit, *system.network, system.root, strength, from, averaging);
}

/// The problem must outlive the plan.
RetryPlan retry_plan(const TangentProblem& problem) {
  RetryPlan plan{.count = count_couplings(problem.systems),
                 .averaging = problem.averaging,
                 .is_map = problem.unit.model->is_map,
                 .is_joint = false};
  plan.average = [&problem](const Attempt& attempt, std::span<const std::size_t> numbers,
                            Checkpointer piece) {
    const std::vector<TangentSystem> systems = with_couplings(problem.systems, numbers);
    TangentProblem again = problem;
    again.systems = systems;
    again.averaging = attempt.tightened(problem.averaging);
    return average_tangents({&again, 1}, attempt, {}, std::move(piece))[0];
  };
  plan.from_nearby_orbits = [&problem](std::size_t number, const Averages& from, const Averaging& stretch) {
    return parting_rate_of(problem.unit, with_couplings(problem.systems, {&number, 1})[0], from, stretch);
  };
  return plan;
}

}  // namespace

std::vector<std::vector<Exponent>> tangent_growth(std::span<const TangentSubject> subjects, int threads,
                                                  const ProgressReport& progress, Checkpointer checkpointer) {
  const FlushSubnormals flush;
  const Linearization linearization(*subjects[0].unit->model);
  std::vector<TangentProblem> problems;
  for (const auto& [unit, averaging, systems] : subjects)
    problems.push_back({*unit, linearization, systems, averaging, threads});
  std::vector<RetryPlan> plans(problems.size());
  std::ranges::transform(problems, plans.begin(), retry_plan);
  return average_with_retries(
      plans, [&](Checkpointer piece) { return average_tangents(problems, {}, progress, std::move(piece)); },
      std::move(checkpointer));
}

}  // namespace syncscape
