#include "sim/exponents/tangent_growth.hpp"

#include <algorithm>
#include <cmath>

#include "models/traits.hpp"
#include "sim/exponents/block_average.hpp"
#include "sim/exponents/block_samples.hpp"
#include "sim/exponents/nearby_orbits.hpp"
#include "sim/exponents/tangent_set.hpp"

namespace syncscape {
namespace {

/// What the orbit had added up at the end of each block.
struct OrbitHistory {
  std::vector<std::vector<double>> squares;  ///< [variable][block]
  std::vector<double> drifts;
  std::vector<std::size_t> moves;

  void add(const Orbit& orbit) {
    squares.resize(orbit.squares().size());
    for (std::size_t k = 0; k < squares.size(); ++k) squares[k].push_back(orbit.squares()[k]);
    const std::optional<FlowWitness>& witness = orbit.witness();
    drifts.push_back(witness ? witness->drift() : 0);
    moves.push_back(witness ? witness->moves() : 0);
  }

  bool ends_in_motion() const { return moves.back() > moves[moves.size() / 2]; }

  bool has_changed(std::span<const double> ends) const {
    return std::ranges::any_of(squares, [&](const std::vector<double>& totals) {
      return unsteady_shift(ends, totals) > 1e-3 * totals.back() / (ends.back() - ends.front());
    });
  }

  void archive(Archive& io) { io(squares, drifts, moves); }
};

/// `drift` is the exponent that the direction of the flow seems to have.
void hear_zero_exponent(Exponent& exponent, double drift, const Averaging& averaging) {
  const double harmless =
      exponent.se + averaging.resolution() + 100 * averaging.tolerance * std::abs(exponent.value);
  exponent.hear(Witness::zero_exponent, !(std::abs(drift) > harmless));
}

std::vector<Exponent> exponents_of(std::span<const TangentSet::Track> tracks, const Orbit& orbit,
                                   const OrbitHistory& history, const BlockSamples& samples,
                                   std::span<const double> ends, const Averaging& averaging) {
  const double drift = average_growth(ends, history.drifts).value;
  // On a cycle, the errors of the steps repeat and add up.
  const std::size_t moves = std::max(history.moves.back() - history.moves.front(), orbit.tiny_moves());
  const double bias_of_orbit = averaging.tolerance * static_cast<double>(moves) / averaging.time;
  const std::optional<FlowWitness>& witness = orbit.witness();
  const bool is_driven = witness && witness->is_driven();
  const bool orbit_has_changed = history.has_changed(ends);
  std::vector<Exponent> exponents;
  for (const TangentSet::Track& track : tracks) {
    const std::size_t series = exponents.size();
    const Exponent growth = samples.growth(series, averaging.tolerance);
    Exponent& exponent = exponents.emplace_back();
    // What a tangent did before the orbit failed must stand, since alone in its batch it would have ended
    // there.
    exponent.tangent_failure = track.batch->failure(track.lane);
    if (exponent.tangent_failure) continue;
    if (growth.value == -infinity) {
      exponent = growth;
      continue;
    }
    exponent.obstacle = orbit.obstacle(track.coupling != 0.0);
    if (exponent.obstacle != Obstacle::none) {
      exponent.hear(Witness::zero_exponent, false);
      continue;
    }
    exponent.orbit_failure = orbit.failure();
    if (exponent.orbit_failure) continue;
    exponent = growth;
    const double bias_of_tangent = track.batch->summed_error(track.lane) / averaging.time;
    exponent.se = std::hypot(exponent.se, bias_of_orbit, bias_of_tangent);
    if (is_driven || history.ends_in_motion()) hear_zero_exponent(exponent, drift, averaging);
    hear_stationarity(exponent, samples.times(), samples.log_sizes(series), averaging,
                      orbit_has_changed ? 0 : track.batch->unknowns());
  }
  return exponents;
}

Averages average_tangents(const Unit& unit, const Linearization& linearization,
                          std::span<const TangentSystem> systems, const Averaging& averaging,
                          const Attempt& attempt, int threads, const ProgressReport& progress,
                          Checkpointer checkpointer) {
  const bool is_map = unit.model->is_map;
  const std::vector<double> ends =
      block_ends(attempt.alignment_end(averaging.alignment()), averaging.time, is_map);
  Orbit orbit(unit, linearization, averaging, attempt, ends.back());
  const TangentProblem problem{unit, linearization, systems, averaging, threads};
  TangentMethods methods;
  std::optional<TangentSet> tangents;
  OrbitHistory history;
  BlockSamples samples(ends, count_couplings(systems), is_map);
  const auto fields = [&](Archive& io) {
    io(methods);
    if (!tangents) tangents.emplace(problem, methods, orbit);
    io(orbit, history, samples, *tangents);
  };
  checkpointer.restore(fields);
  if (!tangents) {
    methods = choose_methods(problem, orbit);
    tangents.emplace(problem, methods, orbit);
  }

  ProgressMeter meter(progress);
  const std::span<const TangentSet::Track> tracks = tangents->tracks();
  const auto log_size = [&](std::size_t k) { return tracks[k].batch->log_size(tracks[k].lane); };
  const double per_time = 1 / (ends.back() - attempt.origin);
  for (const double end : std::span(ends).subspan(samples.blocks())) {
    while (tangents->is_alive() && orbit.advance(end)) {
      if (!orbit.is_averaging() && orbit.time() >= samples.first_time()) orbit.start_average();
      const double share_done = (orbit.time() - attempt.origin) * per_time;
      tangents->follow(share_done);
      samples.offer(orbit.time(), log_size);
      meter.reach(std::min(share_done, 0.999));
      checkpointer.offer(fields);
    }
    history.add(orbit);
    samples.finish_block(log_size);
  }
  meter.reach(1);
  return {exponents_of(tracks, orbit, history, samples, ends, averaging),
          ends.back(),
          orbit.state(),
          {orbit.weights().begin(), orbit.weights().end()}};
}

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

}  // namespace

std::vector<Exponent> tangent_growth(const Unit& unit, std::span<const TangentSystem> systems,
                                     const Averaging& averaging, int threads, const ProgressReport& progress,
                                     Checkpointer checkpointer) {
  const FlushSubnormals flush;
  const Linearization linearization(*unit.model);
  RetryPlan plan{.count = count_couplings(systems),
                 .averaging = averaging,
                 .is_map = unit.model->is_map,
                 .is_joint = false};
  plan.average = [&](const Attempt& attempt, std::span<const std::size_t> numbers, Checkpointer piece) {
    return average_tangents(unit, linearization, with_couplings(systems, numbers),
                            attempt.tightened(plan.averaging), attempt, threads,
                            attempt.is_first() ? progress : ProgressReport(), std::move(piece));
  };
  plan.from_nearby_orbits = [&](std::size_t number, const Averages& from, const Averaging& stretch) {
    return parting_rate_of(unit, with_couplings(systems, {&number, 1})[0], from, stretch);
  };
  return average_with_retries(plan, std::move(checkpointer));
}

}  // namespace syncscape
