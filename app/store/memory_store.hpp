// Stores that touch no file.
#pragma once

#include <map>
#include <mutex>

#include "app/results/report.hpp"
#include "app/store/memory_result.hpp"
#include "app/study/store.hpp"

namespace syncscape {

class MemoryDesigns final : public SavedDesigns {
 public:
  std::optional<std::string> find(std::uint64_t key) override;
  void keep(std::uint64_t key, std::string_view design) override;
  void write_to(ResultWriter& writer);

 private:
  std::mutex mutex_;
  std::map<std::uint64_t, std::string> designs_;
};

/// Holds the work, and in the end the whole result.
class MemoryStore : public Store {
 public:
  std::shared_ptr<SavedDesigns> designs() override { return designs_; }
  StoreOpening open(const Plan& plan, const Context& context) override;
  const std::vector<Part>& parts() const override { return parts_; }
  void add_samples(const Job& job, std::string_view blocks) override;
  void finish(const Job& job, std::string_view finished_job) override;
  JobResults results(std::size_t part) const override;
  void for_samples(std::size_t part, const SampleTaker& take) const override;
  void conclude(const Plan& plan, const FittedPoints& points) override;

  /// Empty until the study is done.
  const MemoryResult& result() const { return result_; }
  MemoryResult take_result() { return std::move(result_); }

 protected:
  void forget(std::size_t part);

 private:
  std::shared_ptr<MemoryDesigns> designs_ = std::make_shared<MemoryDesigns>();
  std::vector<Part> parts_;
  mutable std::mutex mutex_;
  std::map<std::size_t, JobResults> results_;
  std::map<std::size_t, std::vector<std::string>> samples_;
  MemoryResult result_;
};

/// Hands on each point in order, as soon as its part of the sweep is done, and then forgets it. So its memory
/// does not grow with the sweep. It keeps no samples and makes no result.
class StreamingStore final : public MemoryStore {
 public:
  explicit StreamingStore(std::function<void(const FinishedPoint&)> take) : take_(std::move(take)) {}

  std::shared_ptr<SavedDesigns> designs() override { return nullptr; }
  void add_samples(const Job& /*job*/, std::string_view /*blocks*/) override {}
  void part_is_done(const Part& part, const FittedPoints& points) override;
  void conclude(const Plan& /*plan*/, const FittedPoints& /*points*/) override {}

 private:
  std::function<void(const FinishedPoint&)> take_;
};

}  // namespace syncscape
