#include "sim/runs/error_series.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace syncscape {

ErrorSeries::ErrorSeries(const Sampling& sampling, double sync_level, bool has_floor)
    : sampling_(sampling), sync_level_(sync_level), floor_(has_floor ? sync_level : 0) {}

void ErrorSeries::add(double error, double size) {
  const double time = sampling_.time(samples_);
  if (samples_ == 0) first_ = error;
  last_ = error;
  peak_ = std::max(peak_, error);
  size_ = std::max(size_, size);
  if (!(error < sync_level_)) {
    sync_time_ = not_a_number;
  } else if (std::isnan(sync_time_)) {
    sync_time_ = time;
  }
  if (fitting_) fit(time, error);

  const std::size_t count = sampling_.count();
  if (samples_++ < count / 2) return;
  constexpr std::size_t block_count = 16;
  squares_.add(error * error);
  block_.add(error * error);
  if (block_.count() >= std::max<std::size_t>(1, count / 2 / block_count))
    blocks_.add(std::exchange(block_, {}).mean());
}

/// The logarithm of the error is a line only above its floor, and below the size at which growth saturates.
void ErrorSeries::fit(double time, double error) {
  if (!(error > std::max(floor_, 256 * std::numeric_limits<double>::epsilon() * size_))) {
    fitting_ = false;
    return;
  }
  fit_.add(time, std::log(error));
  if (std::isnan(growth_slope_) && error > std::max(1e-2 * size_, 100 * first_)) growth_slope_ = fit_.slope();
}

RunSummary ErrorSeries::summary() const {
  const bool grew = fitting_ && last_ > first_ && !std::isnan(growth_slope_);
  return {.decay_slope = grew ? growth_slope_ : fit_.slope(),
          .mean_square = squares_.mean(),
          .mean_square_se = blocks_.standard_error(),
          .final_error = last_,
          .peak_gain = first_ > 0 ? peak_ / first_ : not_a_number,
          .sync_time = sync_time_,
          .first_error = first_,
          .size = size_};
}

}  // namespace syncscape
