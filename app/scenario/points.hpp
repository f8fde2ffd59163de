// The points of a scenario. They are read when they are wanted, and only the latest are kept.
#pragma once

#include "app/scenario/point.hpp"
#include "app/scenario/scenario.hpp"

namespace syncscape {

/// Which parts of a scenario a command needs. The rest of each point stays empty.
/// `dynamics` is the unit, and the coupled network with its start if the scenario has one.
enum class Needs : std::uint8_t { unit, network, dynamics, everything };

/// Any thread may ask.
class Points {
 public:
  Points(Scenario scenario, Needs needs);

  std::size_t size() const { return size_; }
  Point operator[](std::size_t index) const;
  std::vector<Point> stretch(std::size_t first, std::size_t count) const;
  /// Also fills the defaults into the point's settings, and marks the keys that had an effect.
  Point read(std::size_t index, Settings& settings) const;

 private:
  class Reader;
  std::size_t size_;
  std::shared_ptr<Reader> reader_;
};

}  // namespace syncscape
