// What one run's synchronization error σ_x(t) shows, gathered sample by sample.
#pragma once

#include <vector>

#include "sim/stepping/failure.hpp"
#include "sim/stepping/simulation.hpp"
#include "support/named_fields.hpp"
#include "support/statistics.hpp"

namespace syncscape {

/// NaN stands for what the run did not show.
struct RunSummary {
  Failure failure;
  double decay_slope = not_a_number;
  double mean_square = not_a_number;  ///< of σ_x over the second half
  double mean_square_se = not_a_number;
  double final_error = not_a_number;
  double peak_gain = not_a_number;
  double sync_time = not_a_number;  ///< from which the error stayed below the level
  double first_error = not_a_number;
  double size = not_a_number;  ///< of the state
  double stiff_rate = 0;       ///< see Stepper::stiff_rate
  std::size_t samples = 0;     ///< that were taken
  NamedNumbers observed;       ///< further numbers, which are averaged over runs
  /// The state of root_node at t = 0 and at the end. Both are empty if the run failed.
  std::vector<double> start;
  std::vector<double> end;
  double mean_square_distance = not_a_number;  ///< see ErrorSample; over the second half
  bool is_converging = false;                  ///< not synchronized, but still on its way there
  bool ends_turns_apart = false;               ///< in a phase whose period is not declared

  SYNCSCAPE_NAMED_FIELDS(failure, decay_slope, mean_square, mean_square_se, final_error, peak_gain, sync_time,
                         first_error, size, stiff_rate, samples, observed, start, end, mean_square_distance,
                         is_converging, ends_turns_apart)
};

struct ErrorSample {
  double error = 0;             ///< σ_x
  double size = 0;              ///< the magnitude of the state, which sets the level of rounding
  double within_turns = error;  ///< σ_x if whole turns of an undeclared phase do not count
  /// What is compared with the level: that, or the largest spread of a variable as a share of its size.
  double distance = within_turns;
};

class ErrorSeries {
 public:
  /// With `has_floor`, mismatch or noise hold the error up, somewhere below the level.
  ErrorSeries(const Sampling& sampling, double sync_level, bool has_floor = false);

  void add(const ErrorSample& sample);
  std::size_t samples() const { return samples_; }
  /// Of the next sample; infinite after the last.
  double next_time() const { return samples_ < count_ ? sampling_.time(samples_) : infinity; }
  bool is_in_second_half() const { return samples_ >= count_ / 2; }
  RunSummary summary() const;
  void archive(auto& io) {
    io(samples_, size_, first_, last_, peak_, sync_time_, fit_, fitting_, growth_slope_, squares_, block_,
       blocks_, distances_, block_distances_, late_distances_, turns_apart_);
  }

 private:
  void fit(double time, const ErrorSample& sample);

  Sampling sampling_;
  std::size_t count_;
  double sync_level_;
  double floor_;
  std::size_t samples_ = 0;
  double size_ = 0;
  double first_ = 0;
  double last_ = 0;
  double peak_ = 0;
  double sync_time_ = not_a_number;
  LineFit fit_;
  bool fitting_ = true;
  double growth_slope_ = not_a_number;
  RunningMean squares_;
  RunningMean block_;
  RunningMean blocks_;
  // These three are of squares.
  RunningMean distances_;
  RunningMean block_distances_;
  std::vector<double> late_distances_;
  bool turns_apart_ = false;
};

}  // namespace syncscape
