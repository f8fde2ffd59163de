// Keeps a study's work in a folder, from which it can be resumed, and its result in an HDF5 file.
#pragma once

#include <ostream>

#include "app/store/design_files.hpp"
#include "app/store/hdf5_result.hpp"
#include "app/store/journal.hpp"
#include "app/store/work_folder.hpp"

namespace syncscape {

struct DiskOptions {
  std::filesystem::path result;
  Place named_at;
  bool resume = false;
  bool overwrite = false;  ///< else an earlier result is renamed
  /// Refuse to do what another program is doing for the same result at this moment.
  bool avoids_twins = false;
  /// Told of the folder that holds the work, and of an empty path once there is none. It may be empty.
  std::function<void(const std::filesystem::path&)> follow_folder;
};

class DiskStore final : public Store {
 public:
  /// Throws an InputError at once if the result cannot have this name. `messages` is told what happens to
  /// other files.
  DiskStore(DiskOptions options, std::ostream& messages);
  DiskStore(const DiskStore&) = delete;
  DiskStore& operator=(const DiskStore&) = delete;
  ~DiskStore() override { designs_->close(); }

  std::shared_ptr<SavedDesigns> designs() override { return designs_; }
  InterruptedStudy find_interrupted(const Plan& plan) override;
  StoreOpening open(const Plan& plan, const Context& context) override;
  const std::vector<Part>& parts() const override { return manifest_.parts; }

  SavedWork recover(std::size_t part) override { return journal_->recover(part); }
  std::string checkpoint_of(const Job& job) const override { return journal_->checkpoint_of(job); }
  void add_samples(const Job& job, std::string_view blocks) override { journal_->add_samples(job, blocks); }
  void save_checkpoint(const Job& job, std::string state) override {
    journal_->save_checkpoint(job, std::move(state));
  }
  void finish(const Job& job, std::string_view finished_job) override { journal_->finish(job, finished_job); }
  JobResults results(std::size_t part) const override { return journal_->results(part); }
  void for_samples(std::size_t part, const SampleTaker& take) const override {
    journal_->for_samples(part, take);
  }
  void conclude(const Plan& plan, const FittedPoints& points) override;

  /// After bad input: removes a folder that holds only designs.
  void abandon_planning();

  /// Null until the study is done.
  std::shared_ptr<const Result> result() const { return result_; }

 private:
  WorkFolder& own_folder();
  void choose_what_to_resume(const Plan& plan);
  void refuse_twin(const Plan& plan);
  void tidy_up(const Plan& plan);

  DiskOptions options_;
  std::ostream& messages_;
  std::shared_ptr<DesignFiles> designs_;
  std::shared_ptr<const Result> earlier_result_;  ///< the one that has the name now, if the study is resumed
  bool has_chosen_ = false;
  std::optional<WorkFolder> resumed_;  ///< until the study is opened
  std::optional<WorkFolder> folder_;
  Manifest manifest_;
  std::unique_ptr<Journal> journal_;
  std::shared_ptr<const Result> result_;
};

}  // namespace syncscape
