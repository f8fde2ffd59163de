#include "app/study/fitted_points.hpp"

#include <cmath>
#include <map>
#include <mutex>

#include "app/study/point_fit.hpp"
#include "sim/runs/drive_pulses.hpp"
#include "sim/runs/fitted_values.hpp"

namespace syncscape {

class FittedPoints::Fitter {
 public:
  void fit(SweepPoint& point) {
    if (!point.simulation.unit.model) return;
    const auto found = findings_of(point.orbit_unit(), point.averaging.max_step);
    fit_point(found->scales, found->pulse_step, point);
  }

 private:
  struct Findings {
    double pulse_step = infinity;
    UnitScales scales;
  };

  static Findings examine(const Unit& unit, double max_step) {
    const double width = std::isinf(max_step) ? briefest_pulse(*unit.model, unit.parameters) : infinity;
    const double pulse_step = ScaleFit::step(infinity, width);
    return {pulse_step, find_unit_scales(unit, std::min(max_step, pulse_step))};
  }

  std::shared_ptr<const Findings> findings_of(Unit unit, double max_step) {
    constexpr std::size_t most_bytes = 16'000'000;
    unit.transient = 0;
    const std::pair key(unit, max_step);
    std::unique_lock lock(mutex_);
    if (const auto known = findings_.find(key); known != findings_.end()) return known->second;
    lock.unlock();
    auto found = std::make_shared<const Findings>(examine(unit, max_step));
    lock.lock();
    if (findings_.size() * (4000 + 16 * found->scales.unit_slopes.size()) > most_bytes) findings_.clear();
    return findings_[key] = std::move(found);
  }

  std::mutex mutex_;
  std::map<std::pair<Unit, double>, std::shared_ptr<const Findings>> findings_;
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
