#include "app/study/fitted_points.hpp"

#include <map>
#include <mutex>
#include <tuple>

#include "sim/runs/synchronous_state.hpp"
#include "validation/error_verdict.hpp"

namespace syncscape {

class FittedPoints::Fitter {
 public:
  void fit(SweepPoint& point) {
    Simulation& simulation = point.simulation;
    if (simulation.mismatch_and_noise.is_none() || simulation.sampling.duration == 0) return;
    point.unit_spread = spread_of(simulation);
    if (point.open.sync_level && point.unit_spread > 0)
      simulation.sync_level = linear_range * point.unit_spread;
  }

 private:
  double spread_of(const Simulation& simulation) {
    const std::tuple key(simulation.unit, simulation.sampling, simulation.seed);
    const std::scoped_lock lock(mutex_);
    if (const auto known = spreads_.find(key); known != spreads_.end()) return known->second;
    const double spread = unit_spread(simulation.unit, simulation.sampling, simulation.seed);
    if (spreads_.size() > 4096) spreads_.clear();
    return spreads_[key] = spread;
  }

  std::mutex mutex_;
  std::map<std::tuple<Unit, Sampling, std::uint64_t>, double> spreads_;
};

FittedPoints::FittedPoints(SweepPoints points)
    : points_(std::move(points)), fitter_(std::make_shared<Fitter>()) {}

SweepPoint FittedPoints::operator[](std::size_t index) const {
  SweepPoint point = points_[index];
  fitter_->fit(point);
  return point;
}

std::vector<SweepPoint> FittedPoints::stretch(std::size_t first, std::size_t count) const {
  std::vector<SweepPoint> points(count);
  for (std::size_t k = 0; k < count; ++k) points[k] = (*this)[first + k];
  return points;
}

}  // namespace syncscape
