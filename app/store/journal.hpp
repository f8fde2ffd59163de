// The work of a study so far, on the disk. It is sound whenever the program is killed.
//
// Each part of the sweep has a log, to which samples and finished jobs are appended as checksummed frames.
// A job's samples precede its end, so any whole beginning of a log is consistent. A job under way may have a
// checkpoint file, which counts only if the log is as long as when it was saved. Samples after the checkpoint
// are made again, to the same bits.
#pragma once

#include <filesystem>

#include "app/study/job_results.hpp"

namespace syncscape {

struct Recovered {
  JobResults findings;
  std::vector<Job> unfinished;  ///< those with a checkpoint
};

/// Any thread may call it.
class Journal {
 public:
  Journal(std::filesystem::path folder, std::vector<Part> parts)
      : folder_(std::move(folder)), parts_(std::move(parts)) {}

  const std::vector<Part>& parts() const { return parts_; }

  /// Drops what a crash has left damaged. It comes before anything is added to the part.
  Recovered recover(std::size_t part);
  /// Empty if there is none.
  std::string checkpoint_of(const Job& job) const;

  void add_samples(const Job& job, std::string_view blocks);
  void save_checkpoint(const Job& job, std::string state);
  void finish(const Job& job, std::string_view finished_job);

  JobResults findings(std::size_t part) const;
  void for_samples(std::size_t part, const std::function<void(const SampleBlock&)>& take) const;

 private:
  std::filesystem::path log_path(std::size_t part) const;
  std::filesystem::path checkpoint_path(const Job& job) const;
  void append(std::size_t part, std::uint64_t kind, std::string_view content);

  std::filesystem::path folder_;
  std::vector<Part> parts_;
  std::mutex mutex_;
};

}  // namespace syncscape
