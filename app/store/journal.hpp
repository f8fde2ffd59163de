// The work of a study so far, on the disk. It is sound whenever the program is killed.
//
// Each part of the sweep has a log, to which samples and finished jobs are appended as checksummed frames.
// A job's samples precede its end, so any whole beginning of a log is consistent. A job under way may have a
// checkpoint file, which counts only if this engine saved it and the log is as long as it was then. Samples
// after the checkpoint are made again, to the same bits. Another engine would make other bits, so the samples
// of a run count only if they come from the engine that finished it.
#pragma once

#include <filesystem>
#include <mutex>

#include "app/store/frames.hpp"
#include "app/study/store.hpp"

namespace syncscape {

/// Any thread may call it. See Store for the functions.
class Journal {
 public:
  explicit Journal(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Also drops what a crash has left damaged.
  SavedWork recover(std::size_t part);
  std::string checkpoint_of(const Job& job) const;

  void add_samples(const Job& job, std::string_view blocks) { append(job.part, FrameKind::samples, blocks); }
  void save_checkpoint(const Job& job, std::string state);
  void finish(const Job& job, std::string_view finished_job);

  JobResults results(std::size_t part) const;
  void for_samples(std::size_t part, const Store::SampleTaker& take) const;

 private:
  std::filesystem::path log_path(std::size_t part) const;
  std::filesystem::path checkpoint_path(const Job& job) const;
  void append(std::size_t part, FrameKind kind, std::string_view content);

  std::filesystem::path folder_;
  std::mutex mutex_;
};

}  // namespace syncscape
