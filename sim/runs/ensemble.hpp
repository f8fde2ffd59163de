// What was measured at one point of a study, over all its runs.
#pragma once

#include <span>
#include <vector>

#include "sim/exponents/exponent.hpp"
#include "sim/runs/attractors.hpp"
#include "sim/runs/error_series.hpp"

namespace syncscape {

/// Runs that diverged count only in `diverged` and `synchronized_fraction`. NaN stands for what was not
/// found.
struct Measured {
  Exponent exponent;
  double decay_slope = not_a_number;  ///< mean over runs; if some synchronize, over those
  double error = not_a_number;        ///< RMS over the second half and over runs
  double error_se = not_a_number;
  double final_error = not_a_number;  ///< RMS over runs
  double peak_gain = not_a_number;    ///< the largest of any run
  double sync_time = not_a_number;    ///< mean over the runs that synchronized
  double synchronized_fraction = 0;
  std::array<double, 2> synchronized_interval{};  ///< Wilson's, at 95%; its top counts the undecided runs in
  NamedNumbers observed;                          ///< the mean over runs of each in RunSummary::observed
  double first_error = not_a_number;              ///< the largest of any run
  double size = not_a_number;                     ///< of the state
  std::size_t runs = 0;
  std::size_t diverged = 0;
  Failure first_failure;
  /// Runs whose nodes became equal to the last bit although synchrony is unstable. They are not synchronized.
  std::size_t locked_by_rounding = 0;
  double stiff_rate = 0;        ///< the largest of any run
  std::size_t undecided = 0;    ///< runs that were still converging at the end
  std::size_t turns_apart = 0;  ///< synchronized runs in which an undeclared phase ends whole turns apart
};

/// A run that belongs to one of the `attractors` is judged by the exponent of that.
Measured summarize_runs(std::span<const RunSummary> runs, const Exponent& exponent, double resolution,
                        double duration = infinity, std::span<const Attractor> attractors = {});

}  // namespace syncscape
