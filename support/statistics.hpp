// Running statistics that keep no samples.
#pragma once

#include <cstddef>
#include <limits>

namespace syncscape {

/// Stands for a value that does not apply or could not be found.
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// By a product or a quotient with a whole number, so that a short decimal stays one.
double times_power_of_ten(double value, int power);

/// Welford's method.
class RunningMean {
 public:
  void add(double value) {
    const double deviation = value - mean_;
    mean_ += deviation / static_cast<double>(++count_);
    squares_ += deviation * (value - mean_);
  }
  std::size_t count() const { return count_; }
  double mean() const { return count_ == 0 ? not_a_number : mean_; }
  /// Of the mean, for independent values.
  double standard_error() const;
  /// Of the values themselves, as a population.
  double variance() const { return squares_ / static_cast<double>(count_); }
  void archive(auto& io) { io(count_, mean_, squares_); }

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

/// A least-squares line.
class LineFit {
 public:
  void add(double x, double y);
  /// NaN with fewer than three points.
  double slope() const { return x_.count() < 3 ? not_a_number : products_ / squares_; }
  void archive(auto& io) { io(x_, y_, squares_, products_); }

 private:
  RunningMean x_;
  RunningMean y_;
  double squares_ = 0;
  double products_ = 0;
};

}  // namespace syncscape
