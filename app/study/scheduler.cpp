#include "app/study/scheduler.hpp"

#include "app/study/job_list.hpp"

namespace syncscape {

Scheduler::Scheduler(const Plan& plan, Journal& journal, int threads, ProgressReport progress, Warn warn)
    : plan_(plan),
      journal_(journal),
      threads_(threads),
      progress_(std::move(progress)),
      warn_(std::move(warn)),
      points_left_(plan.points.size()) {}

std::optional<Assignment> Scheduler::next() {
  std::unique_lock lock(mutex_);
  while (waiting_.empty() && next_part_ < journal_.parts().size()) open_part(journal_.parts()[next_part_++]);
  if (waiting_.empty()) return {};
  has_begun_ = true;
  Assignment assignment = std::move(waiting_.back());
  waiting_.pop_back();
  lock.unlock();
  assignment.saved = journal_.checkpoint_of(assignment.job);
  return assignment;
}

void Scheduler::open_part(const Part& part) {
  const std::vector<SweepPoint> points = plan_.points.stretch(part.first, part.size);
  const Recovered recovered = journal_.recover(part.first);
  std::set<std::pair<JobKind, RunAddress>> begun;
  for (const Job& job : recovered.unfinished) {
    for (const RunAddress run : job.runs) begun.emplace(job.kind, run);
  }
  std::vector<Job> jobs = list_jobs(points, part.first, threads_, [&](JobKind kind, RunAddress run) {
    return !recovered.findings.has(kind, run) && !begun.contains({kind, run});
  });
  jobs.insert(jobs.begin(), recovered.unfinished.begin(), recovered.unfinished.end());

  double total = 0;
  for (Job& job : jobs | std::views::reverse) {
    const double cost = job_cost(job, points.at(job.runs.at(0).point - part.first));
    total += cost;
    waiting_.push_back({std::move(job), {}, cost});
  }
  std::ranges::stable_sort(waiting_, {}, &Assignment::share);
  const double share = static_cast<double>(part.size) / static_cast<double>(points_left_);
  for (Assignment& assignment : waiting_) assignment.share *= share / total;
  if (!waiting_.empty()) return;
  if (has_begun_) return add_progress(share);
  points_left_ -= part.size;
}

void Scheduler::add_progress(double share) {
  if (progress_) progress_(share);
}

void Scheduler::warn(const std::string& sentence) {
  const std::scoped_lock lock(mutex_);
  if (warnings_.insert(sentence).second) warn_(sentence);
}

}  // namespace syncscape
