#include "app/study/scheduler.hpp"

#include <algorithm>
#include <ranges>

#include "app/study/job_type.hpp"
#include "app/study/sample_coverage.hpp"

namespace syncscape {

std::optional<Assignment> Scheduler::next() {
  std::unique_lock lock(mutex_);
  for (; waiting_.empty() && next_part_ < parts_.size(); ++next_part_) open_part(parts_[next_part_]);
  if (waiting_.empty()) return {};
  has_begun_ = true;
  Assignment assignment = std::move(waiting_.back());
  waiting_.pop_back();
  lock.unlock();
  assignment.saved = store_.checkpoint_of(assignment.job);
  return assignment;
}

std::vector<Job> Scheduler::jobs_to_do(const Part& part, std::span<const SweepPoint> points) {
  SavedWork saved = store_.recover(part.first);
  SampleCoverage coverage(plan_, points, part.first);
  store_.for_samples(part.first, [&](const SampleBlock& block) { coverage.add(block); });
  for (const RunAddress run : coverage.incomplete_runs(saved.results))
    saved.results.erase(JobKind::simulation, run);

  std::set<std::pair<JobKind, RunAddress>> begun;
  for (const Job& job : saved.under_way) {
    for (const RunAddress run : job.runs) begun.emplace(job.kind, run);
  }
  std::vector<Job> jobs = std::move(saved.under_way);
  const int threads = context_.coworkers != nullptr ? context_.coworkers->threads() : context_.threads;
  for (const JobType& type : job_types(plan_.request.command)) {
    if (type.follow != nullptr) continue;
    WantedRuns wanted{points, part.first, threads};
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::size_t count = type.count(plan_, points[k]);
      for (RunAddress run{part.first + k}; run.run < count; ++run.run) {
        if (!saved.results.has(type.kind, run) && !begun.contains({type.kind, run}))
          wanted.runs.push_back(run);
      }
    }
    for (RunList& runs : type.cut(wanted)) jobs.push_back({type.kind, part.first, std::move(runs)});
  }
  return jobs;
}

void Scheduler::open_part(const Part& part) {
  const std::vector<SweepPoint> points = points_.stretch(part.first, part.size);
  std::vector<Job> jobs = jobs_to_do(part, points);
  double total = 0;
  for (Job& job : jobs | std::views::reverse) {
    const double cost = find_job_type(plan_.request.command, job.kind)
                            .cost(points.at(job.runs.at(0).point - part.first), job.runs.size());
    total += cost;
    waiting_.push_back({std::move(job), {}, cost});
  }
  std::ranges::stable_sort(waiting_, {}, &Assignment::share);
  const double share = static_cast<double>(part.size) / static_cast<double>(points_left_);
  for (Assignment& assignment : waiting_) assignment.share *= share / total;
  open_parts_[part.first] = {part, waiting_.size()};
  move_on(part.first);
  if (!waiting_.empty()) return;
  if (has_begun_) return add_progress(share);
  points_left_ -= part.size;
}

void Scheduler::finish(const Job& job, std::string_view finished_job) {
  store_.finish(job, finished_job);
  const std::scoped_lock lock(mutex_);
  --open_parts_.at(job.part).unfinished;
  move_on(job.part);
}

void Scheduler::add_following_jobs(const Part& part) {
  for (const JobType& type : job_types(plan_.request.command)) {
    if (type.follow == nullptr) continue;
    const JobResults results = store_.results(part.first);
    for (RunAddress run{part.first}; run.point < part.first + part.size; ++run.point) {
      const SweepPoint point = points_[run.point];
      if (type.count(plan_, point) == 0 || results.has(type.kind, run)) continue;
      std::string input = type.follow(point, run.point, results);
      if (input.empty()) continue;
      waiting_.push_back({{type.kind, part.first, {run}, std::move(input)}});
      ++open_parts_.at(part.first).unfinished;
    }
  }
}

/// The thread that finishes a part's last job asks for another, so the jobs that follow are never left
/// waiting.
void Scheduler::move_on(std::size_t part) {
  OpenPart& open = open_parts_.at(part);
  if (open.unfinished == 0 && !std::exchange(open.has_followed, true)) add_following_jobs(open.part);
  while (!open_parts_.empty() && open_parts_.begin()->second.unfinished == 0) {
    store_.part_is_done(open_parts_.begin()->second.part, points_);
    open_parts_.erase(open_parts_.begin());
  }
}

void Scheduler::add_progress(double share) {
  if (context_.progress) context_.progress(share);
}

void Scheduler::warn(const std::string& sentence) {
  const std::scoped_lock lock(warning_);
  if (warnings_.insert(sentence).second && context_.warn) context_.warn(sentence);
}

}  // namespace syncscape
