// A piece of a study that one thread does. What it finds does not depend on which runs share it.
#pragma once

#include "app/scenario/sweep_point.hpp"

namespace syncscape {

/// Saved work holds these numbers, so new ones go at the end.
enum class JobKind : std::uint8_t { simulation, exponent, response, theory, thresholds };

struct RunAddress {
  std::size_t point = 0;
  std::size_t run = 0;  ///< 0 unless the job is a simulation

  auto operator<=>(const RunAddress&) const = default;
  void archive(auto& io) { io(point, run); }
};

struct Job {
  JobKind kind = JobKind::simulation;
  std::size_t part = 0;  ///< the first point of the part of the sweep that it belongs to
  std::vector<RunAddress> runs;

  void archive(auto& io) { io(kind, part, runs); }
};

/// A job as it is handed out.
struct Assignment {
  Job job;
  std::string saved;  ///< its last checkpoint, if it has one
  double share = 0;   ///< of all the work that is left

  void archive(auto& io) { io(job, saved, share); }
};

inline bool needs_job(const SweepPoint& point, JobKind kind) {
  switch (kind) {
    case JobKind::exponent: return point.synchronous && point.measures_exponent;
    case JobKind::response:
      return point.synchronous && point.predicts && !point.simulation.mismatch_and_noise.is_none();
    case JobKind::theory: return point.predicts;
    case JobKind::thresholds:
      return point.synchronous && point.measures_thresholds && !strength_shapes_orbit(point);
    default: return true;
  }
}

}  // namespace syncscape
