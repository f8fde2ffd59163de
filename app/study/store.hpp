// Where a study keeps its work and its result. app/store has the kinds.
#pragma once

#include <functional>
#include <memory>

#include "app/scenario/plan.hpp"
#include "app/study/context.hpp"
#include "app/study/fitted_points.hpp"
#include "app/study/job_results.hpp"

namespace syncscape {

struct InterruptedStudy {
  std::string fingerprint;           ///< empty if there is none
  std::vector<std::string> engines;  ///< that have worked on it
};

struct StoreOpening {
  std::size_t instruction_set = 0;
  bool is_complete = false;  ///< the result exists already
};

struct SavedWork {
  JobResults results;
  std::vector<Job> under_way;  ///< those with a checkpoint that this engine can go on from
};

/// It serves one study. Between `open` and `conclude` any thread may call it. The defaults are those of a
/// store that does not outlive the program.
class Store {
 public:
  using SampleTaker = std::function<void(const SampleBlock&)>;

  virtual ~Store() = default;

  // While the study is planned.
  virtual std::shared_ptr<SavedDesigns> designs() { return nullptr; }
  /// The one that this plan would go on with.
  virtual InterruptedStudy find_interrupted(const Plan& /*plan*/) { return {}; }

  virtual StoreOpening open(const Plan& plan, const Context& context) = 0;
  virtual const std::vector<Part>& parts() const = 0;

  /// It comes before anything is added to the part.
  virtual SavedWork recover(std::size_t /*part*/) { return {}; }
  /// Empty if there is none.
  virtual std::string checkpoint_of(const Job& /*job*/) const { return ""; }

  // See Dispatcher.
  virtual void add_samples(const Job& job, std::string_view blocks) = 0;
  virtual void save_checkpoint(const Job& /*job*/, std::string /*state*/) {}
  virtual void finish(const Job& job, std::string_view finished_job) = 0;

  virtual JobResults results(std::size_t part) const = 0;
  virtual void for_samples(std::size_t part, const SampleTaker& take) const = 0;

  /// Told of each part when its last job is finished, in the order of the parts and one at a time.
  virtual void part_is_done(const Part& /*part*/, const FittedPoints& /*points*/) {}
  /// Makes the result, once all parts are done.
  virtual void conclude(const Plan& plan, const FittedPoints& points) = 0;
};

}  // namespace syncscape
