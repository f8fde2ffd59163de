#include "app/study/worker.hpp"

#include <cmath>

#include "app/study/checkpoint_clock.hpp"
#include "app/study/job_type.hpp"

namespace syncscape {
namespace {

class Worker {
 public:
  Worker(const Plan& plan, const FittedPoints& points, Dispatcher& dispatcher, const Context& context)
      : plan_(plan), points_(points), dispatcher_(dispatcher), threads_(context.threads) {
    if (std::isfinite(context.checkpoint_seconds))
      clock_.emplace(context.checkpoint_seconds, work_conditions().stop);
  }

  void do_job(Assignment assignment) {
    const Job& job = assignment.job;
    JobInput input{.plan = plan_,
                   .job = job,
                   .threads = threads_,
                   .progress = [&](double done) { dispatcher_.add_progress(done * assignment.share); },
                   .checkpointer = checkpointer(job, std::move(assignment.saved)),
                   .dispatcher = dispatcher_,
                   .caches = caches_};
    // The checkpointer does not hear of a stop that came before it.
    throw_if_stopped();
    std::map<std::size_t, SweepPoint> points;
    for (const RunAddress run : job.runs) {
      if (!points.contains(run.point)) points.emplace(run.point, points_[run.point]);
      input.points.push_back(&points.at(run.point));
    }
    const FinishedJob finished{{job.kind, job.part, job.runs},
                               find_job_type(plan_.request.command, job.kind).compute(input)};
    dispatcher_.finish(job, encode_fields(finished));
  }

 private:
  Checkpointer checkpointer(const Job& job, std::string saved) {
    return {std::move(saved), clock_ ? &clock_->requests() : nullptr, [this, &job](std::string state) {
              // A stop that comes while this is being saved asks for one more checkpoint.
              const bool is_last = work_conditions().stop.stop_requested();
              dispatcher_.save_checkpoint(job, std::move(state));
              if (is_last) throw Stopped();
            }};
  }

  const Plan& plan_;
  const FittedPoints& points_;
  Dispatcher& dispatcher_;
  int threads_;
  std::optional<CheckpointClock> clock_;
  JobCaches caches_;
};

}  // namespace

void do_jobs(const Plan& plan, const FittedPoints& points, Dispatcher& dispatcher, const Context& context,
             std::stop_source halt) {
  Worker worker(plan, points, dispatcher, context);
  run_tasks(context.threads, context.threads, [&](std::size_t /*thread*/) {
    try {
      while (!halt.stop_requested()) {
        std::optional<Assignment> assignment = dispatcher.next();
        if (!assignment) return;
        worker.do_job(std::move(*assignment));
      }
    } catch (const Stopped&) {
      return;
    } catch (...) {
      halt.request_stop();
      throw;
    }
  });
}

}  // namespace syncscape
