#include "sim/runs/error_series.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "sim/runs/convergence.hpp"

namespace syncscape {

ErrorSeries::ErrorSeries(const Sampling& sampling, double sync_level, bool has_floor)
    : sampling_(sampling),
      count_(sampling.count()),
      sync_level_(sync_level),
      floor_(has_floor ? sync_level : 0) {}

void ErrorSeries::add(const ErrorSample& sample) {
  const double error = sample.error;
  const double time = sampling_.time(samples_);
  if (samples_ == 0) first_ = error;
  last_ = error;
  peak_ = std::max(peak_, error);
  size_ = std::max(size_, sample.size);
  turns_apart_ = error > 2 * sample.within_turns;
  if (!(sample.distance < sync_level_)) {
    sync_time_ = not_a_number;
  } else if (std::isnan(sync_time_)) {
    sync_time_ = time;
  }
  if (fitting_) fit(time, sample);

  if (samples_++ < count_ / 2) return;
  constexpr std::size_t block_count = 16;
  squares_.add(error * error);
  block_.add(error * error);
  distances_.add(sample.distance * sample.distance);
  block_distances_.add(sample.distance * sample.distance);
  if (block_.count() < std::max<std::size_t>(1, count_ / 2 / block_count)) return;
  blocks_.add(std::exchange(block_, {}).mean());
  late_distances_.push_back(std::exchange(block_distances_, {}).mean());
}

/// The logarithm of the error is a line only above its floor, and below the size at which growth saturates.
void ErrorSeries::fit(double time, const ErrorSample& sample) {
  const double error = sample.within_turns;
  if (!(sample.distance > floor_ && error > 256 * std::numeric_limits<double>::epsilon() * size_)) {
    fitting_ = false;
    return;
  }
  fit_.add(time, std::log(error));
  if (std::isnan(growth_slope_) && error > std::max(1e-2 * size_, 100 * first_)) growth_slope_ = fit_.slope();
}

RunSummary ErrorSeries::summary() const {
  // An error that mismatch or noise hold up can dip below the level at the very end, by chance.
  const bool is_chance =
      floor_ > 0 && !late_distances_.empty() && !(late_distances_.back() < floor_ * floor_);
  const double sync_time = is_chance ? not_a_number : sync_time_;
  const bool grew = fitting_ && last_ > first_ && !std::isnan(growth_slope_);
  // An error that rose, and then fell to its floor between two samples, has left nothing to fit.
  const bool missed_fall = !fitting_ && !std::isnan(sync_time) && fit_.slope() > 0;
  const double slope = grew ? growth_slope_ : fit_.slope();
  return {.decay_slope = missed_fall ? not_a_number : slope,
          .mean_square = squares_.mean(),
          .mean_square_se = blocks_.standard_error(),
          .final_error = last_,
          .peak_gain = first_ > 0 ? peak_ / first_ : not_a_number,
          .sync_time = sync_time,
          .first_error = first_,
          .size = size_,
          .mean_square_distance = distances_.mean(),
          .is_converging = std::isnan(sync_time) && is_converging(late_distances_),
          .ends_turns_apart = turns_apart_};
}

}  // namespace syncscape
