// Where threads get their jobs and hand in their work, on this process or on another.
#pragma once

#include "app/study/job.hpp"

namespace syncscape {

/// Any thread may call it. Blocks are SampleBlocks end to end, and a finished job is the named fields of a
/// FinishedJob.
class Dispatcher {
 public:
  virtual ~Dispatcher() = default;

  /// Nothing once all jobs have been handed out.
  virtual std::optional<Assignment> next() = 0;
  virtual void add_samples(const Job& job, std::string_view blocks) = 0;
  /// All samples up to this state must have been added.
  virtual void save_checkpoint(const Job& job, std::string state) = 0;
  virtual void finish(const Job& job, std::string_view finished_job) = 0;
  virtual void add_progress(double share) = 0;
  /// For the user to see at once.
  virtual void warn(const std::string& sentence) = 0;
};

}  // namespace syncscape
