#include "app/study/fitted_points.hpp"

#include <map>
#include <mutex>

#include "app/study/point_fit.hpp"

namespace syncscape {

class FittedPoints::Fitter {
 public:
  void fit(SweepPoint& point) {
    if (point.simulation.unit.model)
      fit_point(*scales_of(point.orbit_unit(), point.averaging.max_step), point);
  }

 private:
  std::shared_ptr<const UnitScales> scales_of(Unit unit, double max_step) {
    constexpr std::size_t most_bytes = 16'000'000;
    unit.transient = 0;
    const std::pair key(unit, max_step);
    std::unique_lock lock(mutex_);
    if (const auto known = scales_.find(key); known != scales_.end()) return known->second;
    lock.unlock();
    auto scales = std::make_shared<const UnitScales>(find_unit_scales(unit, max_step));
    lock.lock();
    if (scales_.size() * (4000 + 16 * scales->unit_slopes.size()) > most_bytes) scales_.clear();
    return scales_[key] = std::move(scales);
  }

  std::mutex mutex_;
  std::map<std::pair<Unit, double>, std::shared_ptr<const UnitScales>> scales_;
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
