// Turns what the jobs of a study found into what its command prints and stores.
#pragma once

#include <map>
#include <memory>

#include "app/scenario/plan.hpp"
#include "app/study/job_results.hpp"

namespace syncscape {

struct FinishedPoint {
  std::size_t index;
  const SweepPoint& point;
  const JobResults& results;
};

/// One point's entry in an array of the result. It is text, a number, or lists of numbers as deep as it has
/// axes.
struct StoredValue {
  std::string name;
  Value value;
  std::vector<std::string> axes;  ///< beyond `point`
};

using AxisLengths = std::map<std::string, std::size_t>;

class CommandReport {
 public:
  virtual ~CommandReport() = default;

  /// The point as the JSON gives it.
  virtual Table record(const FinishedPoint& finished) const = 0;

  /// Takes the points in order, and gives whatever of the summary can be printed already.
  virtual std::string summarize(const FinishedPoint& finished) = 0;
  virtual std::string end_of_summary() const = 0;

  /// What the point needs of the axes whose length is not known beforehand.
  virtual AxisLengths axis_lengths(std::size_t /*index*/, const JobResults& /*results*/) const { return {}; }
  /// What the result holds of a record, besides its settings and notes.
  virtual std::vector<StoredValue> stored_values(const Table& record) const = 0;
};

// These refer to the plan.
std::unique_ptr<CommandReport> make_run_report(const Plan& plan);
std::unique_ptr<CommandReport> make_msf_report(const Plan& plan);
std::unique_ptr<CommandReport> make_lyapunov_report(const Plan& plan);
std::unique_ptr<CommandReport> make_network_report(const Plan& plan);

/// That of the plan's command.
std::unique_ptr<CommandReport> make_report(const Plan& plan);

/// The quantities of whichever groups the record has.
std::vector<StoredValue> stored_quantities(const Table& record);

}  // namespace syncscape
