// The points of a scenario. They are read when they are wanted, and only the latest are kept.
#pragma once

#include "app/scenario/scenario.hpp"
#include "app/scenario/sweep_point.hpp"

namespace syncscape {

/// Which parts of a scenario a command needs. The rest of each point stays empty.
/// `dynamics` is the unit, and the coupled network with its start if the scenario has one.
enum class Needs : std::uint8_t { unit, network, dynamics, everything };

/// Any thread may ask.
class SweepPoints {
 public:
  SweepPoints(Scenario scenario, Needs needs);

  std::size_t size() const { return size_; }
  SweepPoint operator[](std::size_t index) const;

  /// Also fills the defaults into the point's settings, and marks the keys that had an effect.
  SweepPoint read(std::size_t index, Settings& settings) const;

 private:
  class Reader;
  std::size_t size_;
  std::shared_ptr<Reader> reader_;
};

}  // namespace syncscape
