#include "sim/runs/batch.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "networks/components.hpp"
#include "sim/runs/sampler.hpp"

namespace syncscape {
namespace {

std::vector<double> state_of_node(const Layout& layout, Node node, std::size_t lane, const Buffer& state) {
  std::vector<double> values(layout.components);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = state[layout.index(k, node, lane)];
  return values;
}

/// How a run ended.
struct RunEnding {
  Failure failure;
  double stiff_rate = 0;
  std::vector<double> state;  ///< of the root

  void archive(Archive& io) { io(failure, stiff_rate, state); }
};

/// A run between two batches.
struct ParkedRun {
  std::size_t number = 0;
  std::string lane;  ///< see Stepper::archive_lane

  void archive(Archive& io) { io(number, lane); }
};

/// Lanes whose runs have ended cost as much as the others. So once a narrower layout would hold the runs that
/// go on, they move to one, or go on one by one.
class ShrinkingBatch {
 public:
  ShrinkingBatch(std::span<const Run> runs, const SampleSink& sink, int threads,
                 const ProgressReport& progress, Checkpointer checkpointer)
      : runs_(runs),
        first_(*runs[0].simulation),
        sink_(sink),
        threads_(threads),
        root_(root_node(*first_.network)),
        size_(run_size(*first_.unit.model, *first_.network)),
        meter_(progress),
        checkpointer_(std::move(checkpointer)),
        endings_(runs.size()) {
    for (const Run& run : runs) records_.emplace_back(run, records_.size());
  }

  std::vector<RunSummary> simulate() {
    const Layout layout = layout_for(runs_.size());
    BatchStart batch = start_batch(runs_, layout);
    std::vector<RunSummary> summaries(runs_.size());
    std::vector<std::vector<double>> starts(runs_.size());
    for (std::size_t lane = 0; lane < runs_.size(); ++lane)
      starts[lane] = state_of_node(layout, root_, lane, batch.start.state);
    const auto failures = batch.failures;

    bool is_resumed = false;
    checkpointer_.restore([&](Archive& io) {
      archive(io);
      is_resumed = true;
    });
    for (const RunRecord& record : records_) samples_ += record.series.samples();
    if (!is_resumed) {
      std::vector<ParkedRun> all(runs_.size());
      for (std::size_t k = 0; k < all.size(); ++k) all[k].number = k;
      follow(std::move(all), std::move(batch));
    }
    batch = {};
    while (!parked_.empty()) follow_parked();
    meter_.reach(1);

    for (std::size_t k = 0; k < runs_.size(); ++k) {
      const Failure failure = failures[k] ? failures[k] : endings_[k].failure;
      RunSummary& summary = summaries[k] = failure ? RunSummary{failure} : records_[k].summary();
      summary.stiff_rate = endings_[k].stiff_rate;
      summary.samples = records_[k].series.samples();
      if (failure) continue;
      summary.start = std::move(starts[k]);
      summary.end = std::move(endings_[k].state);
    }
    return summaries;
  }

 private:
  Layout layout_for(std::size_t runs) const {
    return {first_.unit.model->dimension(), first_.network->nodes(), lanes_for(runs)};
  }

  /// Parked runs that share a batch must have made equally many steps, so they stay in groups.
  void follow_parked() {
    std::vector<ParkedRun>& group = parked_.back();
    std::vector<ParkedRun> taken(batch_size(group.size(), size_, 1));
    for (ParkedRun& run : taken) {
      run = std::move(group.back());
      group.pop_back();
    }
    if (group.empty()) parked_.pop_back();
    BatchStart batch{{layout_for(taken.size()).buffer(), 0, first_.sampling.duration, taken.size()}};
    for (const ParkedRun& run : taken) batch.start.noise.push_back(noise_of(runs_[run.number]));
    follow(std::move(taken), std::move(batch));
  }

  /// Until all lanes have ended, or the rest are parked.
  void follow(std::vector<ParkedRun> lanes, BatchStart batch) {
    const Layout layout = layout_for(lanes.size());
    std::vector<Run> runs;
    std::vector<RunRecord*> records;
    for (const ParkedRun& lane : lanes) {
      runs.push_back(runs_[lane.number]);
      records.push_back(&records_[lane.number]);
    }
    VectorField field(*first_.unit.model, first_.network.get(), layout, threads_);
    set_lanes(runs, field);
    const auto stepper = make_stepper(first_.unit, first_.stepping, field, std::move(batch.start));
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
      if (batch.failures[lane]) stepper->fail(lane, batch.failures[lane].kind);
      stepper->expect_scales(lane, runs[lane].simulation->scales);
      if (lanes[lane].lane.empty()) continue;
      const std::string saved = std::exchange(lanes[lane].lane, {});
      Archive io(saved);
      stepper->archive_lane(io, lane);
    }

    Sampler sampler(std::move(records), layout, *stepper, sink_);
    sampler.take_start();
    const auto fields = [&](Archive& io) {
      const bool has_parked = set_down(lanes, *stepper, layout);
      archive(io);
      if (has_parked) parked_.pop_back();
    };
    // A move costs as much as a number of steps, and waits until idle lanes have wasted that many.
    const std::size_t patience = std::max<std::size_t>(32, 500'000 / (size_.values * layout.lanes));
    const double share_a_sample = 1 / static_cast<double>(first_.sampling.count() * runs_.size());
    bool was_sparse = false;
    for (std::size_t steps = 1; stepper->advance(first_.sampling.duration); ++steps) {
      if (const std::size_t taken = sampler.take_due())
        meter_.reach(std::min(static_cast<double>(samples_ += taken) * share_a_sample, 0.999));
      checkpointer_.offer(fields);
      if (layout.lanes == 1 || steps % patience != 0) continue;
      const std::size_t running = std::popcount(stepper->running(first_.sampling.duration));
      const bool is_sparse = batch_size(running, size_, 1) == 1 || lanes_for(running) < layout.lanes;
      if (std::exchange(was_sparse, is_sparse)) break;
    }
    set_down(lanes, *stepper, layout);
  }

  /// Notes how the runs ended that did, and parks the others. False if there were none of those.
  bool set_down(std::span<const ParkedRun> lanes, Stepper& stepper, const Layout& layout) {
    const LaneSet running = stepper.running(first_.sampling.duration);
    if (running != 0) parked_.emplace_back();
    for_lanes(running, [&](std::size_t lane) {
      Archive io;
      stepper.archive_lane(io, lane);
      parked_.back().push_back({lanes[lane].number, io.take()});
    });
    for_lanes(first_lanes(lanes.size()) & ~running, [&](std::size_t lane) {
      endings_[lanes[lane].number] = {stepper.failure(lane), stepper.stiff_rate(lane),
                                      state_of_node(layout, root_, lane, stepper.state())};
    });
    return running != 0;
  }

  void archive(Archive& io) {
    io(endings_, parked_);
    for (RunRecord& record : records_) io(record);
  }

  std::span<const Run> runs_;
  const Simulation& first_;
  const SampleSink& sink_;
  int threads_;
  Node root_;
  RunSize size_;
  ProgressMeter meter_;
  Checkpointer checkpointer_;
  std::vector<RunRecord> records_;
  std::vector<RunEnding> endings_;
  std::vector<std::vector<ParkedRun>> parked_;
  std::size_t samples_ = 0;
};

std::vector<RunSummary> simulate_once(std::span<const Run> runs, const SampleSink& sink, int threads,
                                      const ProgressReport& progress, Checkpointer checkpointer) {
  const FlushSubnormals flush;
  return ShrinkingBatch(runs, sink, threads, progress, std::move(checkpointer)).simulate();
}

/// An error of the integration can carry a state out of its basin, as when a small population turns negative.
void confirm_divergence(std::span<const Run> runs, int threads, std::span<RunSummary> summaries) {
  const Simulation& first = *runs[0].simulation;
  if (first.unit.model->is_map) return;
  Stepping tighter = first.stepping;
  tighter.tolerance = std::min(tighter.tolerance, std::max(tighter.tolerance / 1000, 1e-13));
  tighter.step /= 16;
  std::deque<Simulation> simulations;
  std::vector<Run> again;
  std::vector<Failure*> failures;
  for (std::size_t lane = 0; lane < runs.size(); ++lane) {
    if (summaries[lane].failure.kind != FailureKind::unbounded || !runs[lane].simulation->confirms_divergence)
      continue;
    simulations.emplace_back(*runs[lane].simulation).stepping = tighter;
    again.push_back({&simulations.back(), runs[lane].index});
    failures.push_back(&summaries[lane].failure);
  }
  if (again.empty()) return;
  const std::vector<RunSummary> second = simulate_once(again, {}, threads, {}, {});
  for (std::size_t k = 0; k < again.size(); ++k) {
    if (!second[k].failure) {
      failures[k]->kind = FailureKind::inaccurate;
    } else if (second[k].failure.kind != FailureKind::not_finite) {
      failures[k]->kind = second[k].failure.kind;
    }
  }
}

}  // namespace

std::vector<RunSummary> simulate_batch(std::span<const Run> runs, const SampleSink& sink, int threads,
                                       const ProgressReport& progress, Checkpointer checkpointer) {
  std::vector<RunSummary> summaries = simulate_once(runs, sink, threads, progress, std::move(checkpointer));
  confirm_divergence(runs, threads, summaries);
  return summaries;
}

}  // namespace syncscape
