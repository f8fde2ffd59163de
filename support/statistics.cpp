#include "support/statistics.hpp"

#include <cmath>

namespace syncscape {

double times_power_of_ten(double value, int power) {
  return power >= 0 ? value * std::pow(10.0, power) : value / std::pow(10.0, -power);
}

double RunningMean::standard_error() const {
  if (count_ < 2) return not_a_number;
  const auto count = static_cast<double>(count_);
  return std::sqrt(squares_ / (count * (count - 1)));
}

void LineFit::add(double x, double y) {
  const double deviation = x_.count() == 0 ? 0 : x - x_.mean();
  x_.add(x);
  y_.add(y);
  squares_ += deviation * (x - x_.mean());
  products_ += deviation * (y - y_.mean());
}

}  // namespace syncscape
