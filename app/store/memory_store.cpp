#include "app/store/memory_store.hpp"

#include "app/results/result_layout.hpp"
#include "app/store/design_files.hpp"
#include "support/archive.hpp"

namespace syncscape {

std::optional<std::string> MemoryDesigns::find(std::uint64_t key) {
  const std::scoped_lock lock(mutex_);
  const auto found = designs_.find(key);
  return found != designs_.end() ? std::optional(found->second) : std::nullopt;
}

void MemoryDesigns::keep(std::uint64_t key, std::string_view design) {
  const std::scoped_lock lock(mutex_);
  designs_[key] = design;
}

void MemoryDesigns::write_to(ResultWriter& writer) {
  const std::scoped_lock lock(mutex_);
  std::set<std::uint64_t> keys;
  for (const auto& entry : designs_) keys.insert(entry.first);
  write_designs(writer, keys, [&](std::uint64_t key) { return designs_.at(key); });
}

StoreOpening MemoryStore::open(const Plan& plan, const Context& context) {
  parts_ = parts_from(plan.size.parts, plan.points.size());
  return {context.instruction_set};
}

void MemoryStore::add_samples(const Job& job, std::string_view blocks) {
  const std::scoped_lock lock(mutex_);
  samples_[job.part].emplace_back(blocks);
}

void MemoryStore::finish(const Job& job, std::string_view finished_job) {
  const std::scoped_lock lock(mutex_);
  results_[job.part].add(decoded<FinishedJob>(finished_job));
}

JobResults MemoryStore::results(std::size_t part) const {
  const std::scoped_lock lock(mutex_);
  return results_.contains(part) ? results_.at(part) : JobResults();
}

void MemoryStore::for_samples(std::size_t part, const SampleTaker& take) const {
  const std::scoped_lock lock(mutex_);
  if (!samples_.contains(part)) return;
  SampleBlock block;
  for (const std::string& blocks : samples_.at(part)) {
    for (Archive io(blocks); !io.is_at_end(); take(block)) io(block);
  }
}

void MemoryStore::forget(std::size_t part) {
  const std::scoped_lock lock(mutex_);
  results_.erase(part);
  samples_.erase(part);
}

void MemoryStore::conclude(const Plan& plan, const FittedPoints& points) {
  MemoryResult whole;
  write_result(plan, points, *this, whole);
  designs_->write_to(whole);
  result_ = std::move(whole);
  for (const Part& part : parts_) forget(part.first);
}

void StreamingStore::part_is_done(const Part& part, const FittedPoints& points) {
  const JobResults found = results(part.first);
  forget(part.first);
  for (std::size_t index = part.first; index < part.first + part.size; ++index)
    take_({index, points[index], found});
}

}  // namespace syncscape
