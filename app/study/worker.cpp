#include "app/study/worker.hpp"

#include "app/study/sample_buffer.hpp"
#include "app/study/theory.hpp"
#include "sim/exponents/measured_range.hpp"
#include "sim/exponents/transverse_exponent.hpp"
#include "sim/stepping/stiffness.hpp"

namespace syncscape {
namespace {

template <class Found>
std::vector<std::string> each_to_bytes(std::vector<Found> found) {
  std::vector<std::string> bytes;
  bytes.reserve(found.size());
  for (Found& one : found) bytes.push_back(to_bytes(one));
  return bytes;
}

class JobRunner {
 public:
  JobRunner(const Plan& plan, Dispatcher& dispatcher, int threads, const Watchdog& watchdog,
            Assignment assignment)
      : plan_(plan),
        dispatcher_(dispatcher),
        threads_(threads),
        watchdog_(watchdog),
        job_(std::move(assignment.job)),
        saved_(std::move(assignment.saved)),
        progress_(
            [&dispatcher, share = assignment.share](double done) { dispatcher.add_progress(done * share); }) {
    for (std::size_t k = 0; k < job_.runs.size(); ++k) {
      if (k == 0 || job_.runs[k].point != job_.runs[k - 1].point)
        points_.push_back(plan.points[job_.runs[k].point]);
    }
  }

  void run(Theorist& theorist) {
    FinishedJob finished{job_, find(theorist)};
    dispatcher_.finish(job_, to_bytes(finished));
  }

 private:
  std::vector<std::string> find(Theorist& theorist) {
    const SweepPoint& first = points_[0];
    const Network& network = *first.simulation.network;
    switch (job_.kind) {
      case JobKind::exponent:
        return each_to_bytes(transverse_exponents(first.orbit_unit(), network, strengths_of(points_),
                                                  first.averaging, threads_, progress_, checkpointer()));
      case JobKind::thresholds:
        return each_to_bytes(std::vector(
            points_.size(), measure_stable_range(first.orbit_unit(), network, first.averaging,
                                                 first.msf_limit, threads_, progress_, checkpointer())));
      case JobKind::theory:
        return each_to_bytes(theorist(points_, job_.part, [&](double done) {
          leave_if_stopping();
          progress_(done);
        }));
      case JobKind::response: return each_to_bytes(respond());
      default: return each_to_bytes(simulate());
    }
  }

  std::vector<RunSummary> simulate() {
    std::vector<Run> runs;
    runs.reserve(job_.runs.size());
    for (std::size_t k = 0, point = 0; k < job_.runs.size(); ++k) {
      if (k > 0 && job_.runs[k].point != job_.runs[k - 1].point) ++point;
      runs.push_back({&points_[point].simulation, job_.runs[k].run});
    }
    SampleBuffer samples(job_, dispatcher_);
    Checkpointer whole = checkpointer();
    std::string saved;
    whole.restore([&](Archive& io) { io(samples, saved); });
    const auto save = [&](std::string state) {
      samples.flush();
      whole.save([&](Archive& io) {
        io(samples, state);
        std::string().swap(state);
      });
    };
    auto summaries = simulate_batch(runs, samples.sink(plan_), threads_, progress_,
                                    whole.for_piece(std::move(saved), save));
    samples.flush();
    return summaries;
  }

  std::vector<PredictedError> respond() {
    ResponseBuilder builder;
    std::vector<Response> responses(points_.size());
    std::vector<Run> runs;
    runs.reserve(points_.size());
    for (std::size_t k = 0; k < points_.size(); ++k) {
      responses[k] = builder.build(points_[k].simulation, points_[k].orbit_unit(), points_[k].averaging);
      runs.push_back({&responses[k].simulation, 0});
    }
    const std::vector<RunSummary> summaries = simulate_batch(runs, {}, threads_, progress_, checkpointer());
    std::vector<PredictedError> errors(runs.size());
    std::ranges::transform(responses, summaries, errors.begin(), response_error);
    return errors;
  }

  Checkpointer checkpointer() {
    Checkpointer made(std::move(saved_), &watchdog_.requests(), [this](std::string state) {
      // A stop that comes while this is being saved asks for one more checkpoint.
      const bool is_last = watchdog_.is_stopping();
      dispatcher_.save_checkpoint(job_, std::move(state));
      if (is_last) throw Stopped();
    });
    leave_if_stopping();
    return made;
  }

  void leave_if_stopping() const {
    if (watchdog_.is_stopping()) throw Stopped();
  }

  const Plan& plan_;
  Dispatcher& dispatcher_;
  int threads_;
  const Watchdog& watchdog_;
  Job job_;
  std::string saved_;
  ProgressReport progress_;
  std::vector<SweepPoint> points_;  ///< each once
};

}  // namespace

void do_jobs(const Plan& plan, Dispatcher& dispatcher, int threads, Watchdog& watchdog) {
  WorkConditions conditions = work_conditions();
  conditions.warn = [&](const std::string& sentence) { dispatcher.warn(sentence); };
  const WorkScope scope(conditions);
  Theorist theorist(threads);
  run_tasks(threads, threads, [&](std::size_t /*thread*/) {
    try {
      while (!watchdog.is_stopping()) {
        std::optional<Assignment> assignment = dispatcher.next();
        if (!assignment) return;
        JobRunner(plan, dispatcher, threads, watchdog, std::move(*assignment)).run(theorist);
      }
    } catch (const Stopped&) {
      return;
    } catch (...) {
      watchdog.stop();
      throw;
    }
  });
}

}  // namespace syncscape
