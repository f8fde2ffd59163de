// Hands out the jobs that a store lacks, one part of the sweep at a time and the longest first.
#pragma once

#include <map>
#include <mutex>
#include <set>

#include "app/study/dispatcher.hpp"
#include "app/study/store.hpp"

namespace syncscape {

class Scheduler final : public Dispatcher {
 public:
  /// Refers to its arguments.
  Scheduler(const Plan& plan, const FittedPoints& points, Store& store, const Context& context)
      : plan_(plan),
        points_(points),
        store_(store),
        parts_(store.parts()),
        context_(context),
        points_left_(plan.points.size()) {}

  std::optional<Assignment> next() override;
  void add_samples(const Job& job, std::string_view blocks) override { store_.add_samples(job, blocks); }
  void save_checkpoint(const Job& job, std::string state) override {
    store_.save_checkpoint(job, std::move(state));
  }
  void finish(const Job& job, std::string_view finished_job) override;
  void add_progress(double share) override;
  void warn(const std::string& sentence) override;

 private:
  std::vector<Job> jobs_to_do(const Part& part, std::span<const SweepPoint> points);
  void open_part(const Part& part);
  /// Hands out the jobs that follow the others of a part, and tells the store of the parts that are done.
  void move_on(std::size_t part);
  void add_following_jobs(const Part& part);

  const Plan& plan_;
  const FittedPoints& points_;
  Store& store_;
  const std::vector<Part>& parts_;
  const Context& context_;

  std::mutex mutex_;
  std::size_t next_part_ = 0;
  std::size_t points_left_;  ///< when the first job was handed out
  bool has_begun_ = false;
  std::vector<Assignment> waiting_;  ///< the next is the last

  struct OpenPart {
    Part part;
    std::size_t unfinished = 0;  ///< jobs
    bool has_followed = false;
  };
  std::map<std::size_t, OpenPart> open_parts_;

  std::mutex warning_;
  std::set<std::string> warnings_;
};

}  // namespace syncscape
