// A piece of a study that one thread does. What it finds does not depend on which runs share it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/named_fields.hpp"

namespace syncscape {

/// Saved work holds these numbers, so new ones go at the end.
enum class JobKind : std::uint8_t {
  simulation,
  exponent,
  response,
  theory,
  thresholds,
  msf_range,
  msf_values,
  lyapunov,
  spectrum,
  attractors
};

struct RunAddress {
  std::size_t point = 0;
  std::size_t run = 0;  ///< of a simulation, or a block of arguments for `msf`; else 0

  auto operator<=>(const RunAddress&) const = default;
  void archive(auto& io) { io(point, run); }
  SYNCSCAPE_NAMED_FIELDS(point, run)
};

struct Job {
  JobKind kind = JobKind::simulation;
  std::size_t part = 0;  ///< the first point of the part of the sweep that it belongs to
  std::vector<RunAddress> runs;
  std::string input;  ///< of a job that follows others: what it takes from their results

  void archive(auto& io) { io(kind, part, runs, input); }
  SYNCSCAPE_NAMED_FIELDS(kind, part, runs, input)
};

/// A job as it is handed out.
struct Assignment {
  Job job;
  std::string saved;  ///< its last checkpoint, if it has one
  double share = 0;   ///< of all the work that is left

  void archive(auto& io) { io(job, saved, share); }
};

struct FinishedJob {
  Job job;
  std::vector<std::string> results;  ///< for each run, the named fields of a type in job_results.hpp

  SYNCSCAPE_NAMED_FIELDS(job, results)
};

/// A stretch of one run's samples. Saved work holds it by position, so it never changes.
struct SampleBlock {
  RunAddress run;
  bool holds_states = false;
  std::size_t first = 0;
  std::vector<double> values;  ///< [sample], or [sample][node][variable]

  void archive(auto& io) { io(run, holds_states, first, values); }
};

}  // namespace syncscape
