#include "sim/exponents/tangent_average.hpp"

#include <algorithm>
#include <cmath>

#include "sim/exponents/block_average.hpp"
#include "sim/exponents/block_samples.hpp"
#include "sim/exponents/orbit_batch.hpp"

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

/// The tangents of one orbit, from the end of its transient to that of the last block.
class TangentAverage {
 public:
  /// All of these must outlive it.
  TangentAverage(const TangentProblem& problem, Orbit& orbit, double origin, std::span<const double> ends)
      : problem_(problem),
        orbit_(orbit),
        origin_(origin),
        ends_(ends),
        per_time_(1 / (ends.back() - origin)),
        samples_(ends, count_couplings(problem.systems), problem.unit.model->is_map) {}

  /// Ends what is over, and gives the time that the orbit must reach next; −∞ if there is none.
  double next_aim() {
    if (!tangents_) {
      if (orbit_.can_reach(origin_)) return origin_;
      methods_ = choose_methods(problem_, orbit_);
      tangents_.emplace(problem_, methods_, orbit_);
    }
    while (samples_.blocks() < ends_.size()) {
      const double end = ends_[samples_.blocks()];
      if (orbit_.can_reach(end) && tangents().is_alive()) return end;
      history_.add(orbit_);
      samples_.finish_block([&](std::size_t k) { return log_size(k); });
    }
    return -infinity;
  }

  /// After each step that the orbit has taken.
  void follow() {
    if (!orbit_.is_averaging() && orbit_.time() >= samples_.first_time()) orbit_.start_average();
    tangents().follow(share_done());
    samples_.offer(orbit_.time(), [&](std::size_t k) { return log_size(k); });
  }

  double share_done() const { return (orbit_.time() - origin_) * per_time_; }

  Averages result() {
    return {exponents_of(tangents().tracks(), orbit_, history_, samples_, ends_, problem_.averaging),
            ends_.back(),
            orbit_.state(),
            {orbit_.weights().begin(), orbit_.weights().end()}};
  }

  void archive(Archive& io) {
    io(methods_, history_, samples_);
    if (methods_.empty()) return;
    if (!tangents_) tangents_.emplace(problem_, methods_, orbit_);
    io(tangents());
  }

 private:
  // NOLINTNEXTLINE(bugprone-unchecked-optional-access): only called past the transient
  TangentSet& tangents() { return *tangents_; }

  double log_size(std::size_t number) {
    const TangentSet::Track& track = tangents().tracks()[number];
    return track.batch->log_size(track.lane);
  }

  const TangentProblem& problem_;
  Orbit& orbit_;
  double origin_;
  std::span<const double> ends_;
  double per_time_;
  TangentMethods methods_;
  std::optional<TangentSet> tangents_;
  OrbitHistory history_;
  BlockSamples samples_;
};

}  // namespace

std::vector<Averages> average_tangents(std::span<const TangentProblem> problems, const Attempt& attempt,
                                       const ProgressReport& progress, Checkpointer checkpointer) {
  const Averaging& averaging = problems[0].averaging;
  const std::vector<double> ends = block_ends(attempt.alignment_end(averaging.alignment()), averaging.time,
                                              problems[0].unit.model->is_map);
  std::vector<OrbitSubject> subjects;
  for (const TangentProblem& problem : problems) subjects.push_back({&problem.unit, problem.averaging});
  OrbitBatch orbits(subjects, problems[0].linearization, attempt, ends.back());
  std::vector<std::unique_ptr<TangentAverage>> averages;
  for (const TangentProblem& problem : problems)
    averages.push_back(
        std::make_unique<TangentAverage>(problem, orbits[averages.size()], attempt.origin, ends));
  const auto fields = [&](Archive& io) {
    io(orbits);
    for (const auto& average : averages) io(*average);
  };
  checkpointer.restore(fields);

  ProgressMeter meter(progress);
  for (LaneSet going = first_lanes(problems.size());;) {
    for_lanes(going, [&](std::size_t lane) {
      if (!orbits.aim(lane, averages[lane]->next_aim())) going &= ~(LaneSet{1} << lane);
    });
    if (going == 0) break;
    for_lanes(orbits.attempt(), [&](std::size_t lane) { averages[lane]->follow(); });
    meter.reach(std::min(averages[std::countr_zero(going)]->share_done(), 0.999));
    checkpointer.offer(fields);
  }
  meter.reach(1);
  std::vector<Averages> found;
  found.reserve(averages.size());
  for (const auto& average : averages) found.push_back(average->result());
  return found;
}

}  // namespace syncscape
