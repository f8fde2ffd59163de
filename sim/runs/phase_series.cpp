#include "sim/runs/phase_series.hpp"

#include <cmath>
#include <complex>
#include <numbers>

namespace syncscape {

void PhaseSeries::add(double time, std::span<const double> phases) {
  std::complex<double> sum;
  for (const double phase : phases) sum += std::polar(1.0, 2 * std::numbers::pi / period_ * phase);
  order_.add(std::min(1.0, std::abs(sum) / static_cast<double>(phases.size())));
  last_.assign(phases.begin(), phases.end());
  last_time_ = time;
  if (order_.count() > 1) return;
  first_ = last_;
  first_time_ = time;
}

double PhaseSeries::frequency_spread() const {
  if (order_.count() < 2) return not_a_number;
  RunningMean advance;
  for (std::size_t node = 0; node < last_.size(); ++node) advance.add(last_[node] - first_[node]);
  const double spread = std::sqrt(advance.variance());
  return spread < 1e-5 * period_ ? 0 : spread / (last_time_ - first_time_);
}

}  // namespace syncscape
