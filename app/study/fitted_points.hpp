// The points of a study, with the keys that its scenario leaves open fitted to the unit. That takes a short
// simulation, which is why it is not part of reading the scenario.
#pragma once

#include <memory>

#include "app/scenario/sweep_points.hpp"

namespace syncscape {

/// Any thread may ask, and copies share what they have found.
class FittedPoints {
 public:
  explicit FittedPoints(SweepPoints points);

  SweepPoint operator[](std::size_t index) const;
  std::vector<SweepPoint> stretch(std::size_t first, std::size_t count) const;

 private:
  class Fitter;

  SweepPoints points_;
  std::shared_ptr<Fitter> fitter_;
};

}  // namespace syncscape
