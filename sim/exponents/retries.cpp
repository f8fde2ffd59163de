#include "sim/exponents/retries.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/group_by.hpp"

namespace syncscape {
namespace {

constexpr int most_retries = 3;  ///< of each kind

/// Joint exponents all follow the last of these that one of them asks for.
enum class Remedy : std::uint8_t { none, tighten, postpone };

struct PendingAttempt {
  std::size_t plan = 0;
  Attempt attempt;
  std::vector<std::size_t> numbers;

  void archive(Archive& io) { io(plan, attempt, numbers); }
};

bool values_agree(const Exponent& a, const Exponent& b, const Averaging& averaging) {
  const double errors =
      4 * std::hypot(a.se, b.se) + 2 * averaging.resolution() + 100 * averaging.tolerance * std::abs(a.value);
  return !(std::abs(a.value - b.value) > errors);
}

/// `looser` is what the same attempt found at the tolerance before, if there was one.
void hear_costly_witnesses(const RetryPlan& plan, std::size_t number, const Attempt& attempt,
                           const Averages& found, const Exponent& looser, Exponent& exponent) {
  if (attempt.tightenings == 0 || plan.averaging.is_survey || exponent.objections != 0 ||
      !std::isfinite(exponent.value))
    return;
  if (std::isfinite(looser.value) && !looser.is_doubted_by(Witness::stationarity))
    exponent.hear(Witness::tighter_tolerance, values_agree(exponent, looser, plan.averaging));
  if (exponent.objections != 0) return;
  Averaging stretch = attempt.tightened(plan.averaging);
  stretch.time /= 8;
  const Exponent nearby = plan.from_nearby_orbits(number, found, stretch);
  if (std::isfinite(nearby.value))
    exponent.hear(Witness::nearby_orbits, values_agree(exponent, nearby, stretch));
}

Remedy remedy_for(const Exponent& exponent, const Attempt& attempt, bool is_map) {
  const FailureKind failure = exponent.orbit_failure.kind;
  // An error can throw an orbit out of its basin, or across the edge of its domain.
  if (failure == FailureKind::unbounded || failure == FailureKind::undefined)
    return !is_map && attempt.tightenings == 0 ? Remedy::tighten : Remedy::none;
  if (exponent.objections == 0 || exponent.obstacle != Obstacle::none) return Remedy::none;
  if (exponent.is_doubted_by(Witness::stationarity))
    return attempt.postponements < most_retries ? Remedy::postpone : Remedy::none;
  return !is_map && attempt.tightenings < most_retries ? Remedy::tighten : Remedy::none;
}

/// Enters what an attempt found, and adds the attempts that must follow.
void review(const RetryPlan& plan, const PendingAttempt& done, const Averages& found,
            std::vector<Exponent>& exponents, std::vector<PendingAttempt>& pending) {
  std::vector<Remedy> remedies;
  for (std::size_t k = 0; k < done.numbers.size(); ++k) {
    Exponent exponent = found.exponents[k];
    Exponent& entry = exponents[done.numbers[k]];
    hear_costly_witnesses(plan, done.numbers[k], done.attempt, found, entry, exponent);
    entry = exponent;
    remedies.push_back(remedy_for(exponent, done.attempt, plan.is_map));
  }
  if (plan.is_joint) {
    std::ranges::fill(remedies, std::ranges::max(remedies));
    for (const Exponent& exponent : exponents) {
      exponents[0].consulted |= exponent.consulted;
      exponents[0].objections |= exponent.objections;
    }
    for (Exponent& exponent : exponents) {
      exponent.consulted = exponents[0].consulted;
      exponent.objections = exponents[0].objections;
    }
  }

  PendingAttempt tighter{done.plan, done.attempt};
  ++tighter.attempt.tightenings;
  PendingAttempt later{
      done.plan, {done.attempt.tightenings, done.attempt.postponements + 1, found.end, found.last_state}};
  for (std::size_t k = 0; k < done.numbers.size(); ++k) {
    if (remedies[k] != Remedy::none)
      (remedies[k] == Remedy::tighten ? tighter : later).numbers.push_back(done.numbers[k]);
  }
  for (PendingAttempt* next : {&tighter, &later}) {
    if (!next->numbers.empty()) pending.push_back(std::move(*next));
  }
}

}  // namespace

Averaging Attempt::tightened(Averaging averaging) const {
  constexpr double tightest = 1e-12;
  for (int k = 0; k < tightenings && averaging.tolerance > tightest; ++k)
    averaging.tolerance = std::max(averaging.tolerance / 100, tightest);
  return averaging;
}

double Attempt::alignment_end(double alignment) const {
  return origin + std::ldexp(alignment, 2 * postponements);
}

std::vector<std::vector<Exponent>> average_with_retries(std::span<const RetryPlan> plans,
                                                        const FirstAttempt& first,
                                                        Checkpointer checkpointer) {
  std::vector<std::vector<Exponent>> exponents;
  std::vector<PendingAttempt> pending;
  std::string unfinished;
  checkpointer.restore([&](Archive& io) { io(exponents, pending, unfinished); });
  const auto save = [&](std::string state) {
    checkpointer.save([&](Archive& io) { io(exponents, pending, state); });
  };
  const auto next_piece = [&] { return checkpointer.for_piece(std::exchange(unfinished, {}), save); };
  if (exponents.empty()) {
    const std::vector<Averages> found = first(next_piece());
    for (std::size_t k = 0; k < plans.size(); ++k)
      review(plans[k], {k, {}, all_indices(plans[k].count)}, found[k], exponents.emplace_back(plans[k].count),
             pending);
  }
  while (!pending.empty()) {
    const PendingAttempt next = pending.back();
    const Averages found = plans[next.plan].average(next.attempt, next.numbers, next_piece());
    pending.pop_back();
    review(plans[next.plan], next, found, exponents[next.plan], pending);
  }
  for (std::vector<Exponent>& of_plan : exponents) {
    for (Exponent& exponent : of_plan) {
      if (exponent.objections != 0) exponent.value = exponent.se = not_a_number;
    }
  }
  return exponents;
}

}  // namespace syncscape
