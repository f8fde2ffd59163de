#include "sim/exponents/tangent_growth.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "sim/exponents/block_average.hpp"
#include "sim/exponents/orbit.hpp"

namespace syncscape {
namespace {

using Batches = std::deque<TangentBatch>;

void follow_flow_step(Orbit& orbit, Batches& batches) {
  for (TangentBatch& batch : batches) batch.begin(orbit.step(), orbit.time());
  while (true) {
    const int level = std::ranges::min_element(batches, {}, &TangentBatch::level)->level();
    if (level == TangentBatch::no_level) return;
    bool goes_on = true;
    for (std::size_t part = 0; goes_on; ++part) {
      const double* entries = orbit.entries(part, std::size_t{1} << static_cast<unsigned>(level));
      goes_on = false;
      for (TangentBatch& batch : batches) {
        if (batch.level() == level && batch.cover(entries, part)) goes_on = true;
      }
    }
  }
}

void follow_map_step(Orbit& orbit, Batches& batches) {
  const double* entries = orbit.entries(0, 1);
  for (TangentBatch& batch : batches) batch.iterate(entries, orbit.time());
}

}  // namespace

std::vector<Exponent> tangent_growth(const Unit& unit, std::span<const TangentSystem> systems,
                                     const Averaging& averaging, int threads, const ProgressReport& progress,
                                     Checkpointer checkpointer) {
  const FlushSubnormals flush;
  const Linearization linearization(*unit.model);
  const std::vector<double> ends = block_ends(averaging.alignment(), averaging.time, unit.model->is_map);
  Orbit orbit(unit, linearization, averaging, ends.back());

  struct Track {
    const TangentBatch* batch;
    std::size_t lane;
    std::vector<double> log_sizes;
  };
  Batches batches;
  std::vector<Track> tracks;
  for (const TangentSystem& system : systems) {
    batches.emplace_back(linearization, system, averaging, threads);
    for (std::size_t lane = 0; lane < system.couplings.size(); ++lane)
      tracks.push_back({&batches.back(), lane});
  }

  ProgressMeter meter(progress);
  std::size_t block = 0;
  const auto fields = [&](Archive& io) {
    io(block, orbit);
    for (TangentBatch& batch : batches) io(batch);
    for (Track& track : tracks) io(track.log_sizes);
  };
  checkpointer.restore(fields);
  for (; block < ends.size(); ++block) {
    while (std::ranges::any_of(batches, &TangentBatch::is_alive) && orbit.advance(ends[block])) {
      (unit.model->is_map ? follow_map_step : follow_flow_step)(orbit, batches);
      meter.reach(orbit.time() / ends.back());
      checkpointer.offer(fields);
    }
    for (Track& track : tracks) track.log_sizes.push_back(track.batch->log_size(track.lane));
  }
  meter.reach(1);

  std::vector<Exponent> exponents;
  for (const Track& track : tracks) {
    const Failure& failure = track.batch->failure(track.lane);
    // What a tangent did before the orbit failed must stand, since alone in its batch it would have ended
    // there.
    if (failure) {
      exponents.push_back({.tangent_failure = failure});
    } else if (orbit.failure() && track.log_sizes.back() != -infinity) {
      exponents.push_back({.orbit_failure = orbit.failure()});
    } else {
      exponents.push_back(average_growth(ends, track.log_sizes));
    }
  }
  return exponents;
}

}  // namespace syncscape
