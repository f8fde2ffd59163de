// Hands out what a journal lacks, one part of the sweep at a time and the longest jobs first.
#pragma once

#include <mutex>
#include <set>

#include "app/store/journal.hpp"
#include "app/study/dispatcher.hpp"

namespace syncscape {

class Scheduler final : public Dispatcher {
 public:
  using Warn = std::function<void(const std::string&)>;

  /// `threads` counts those of all ranks.
  Scheduler(const Plan& plan, Journal& journal, int threads, ProgressReport progress, Warn warn);

  std::optional<Assignment> next() override;
  void add_samples(const Job& job, std::string_view blocks) override { journal_.add_samples(job, blocks); }
  void save_checkpoint(const Job& job, std::string state) override {
    journal_.save_checkpoint(job, std::move(state));
  }
  void finish(const Job& job, std::string_view finished_job) override { journal_.finish(job, finished_job); }
  void add_progress(double share) override;
  void warn(const std::string& sentence) override;

 private:
  void open_part(const Part& part);

  const Plan& plan_;
  Journal& journal_;
  int threads_;
  ProgressReport progress_;
  Warn warn_;
  std::mutex mutex_;
  std::size_t next_part_ = 0;
  std::size_t points_left_;  ///< when the first job was handed out
  bool has_begun_ = false;
  std::vector<Assignment> waiting_;  ///< the next is the last
  std::set<std::string> warnings_;
};

}  // namespace syncscape
