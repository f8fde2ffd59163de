// Cuts the work of one part of a sweep into jobs.
#pragma once

#include <functional>

#include "app/study/job.hpp"

namespace syncscape {

/// Jobs for what `is_wanted`, sized for the lanes and for this many threads in all. `points` begin with
/// point `part` of the sweep.
std::vector<Job> list_jobs(std::span<const SweepPoint> points, std::size_t part, int threads,
                           const std::function<bool(JobKind, RunAddress)>& is_wanted);

/// A guess, in nanoseconds, that orders jobs and weighs their progress. The point is the job's first.
double job_cost(const Job& job, const SweepPoint& point);

}  // namespace syncscape
