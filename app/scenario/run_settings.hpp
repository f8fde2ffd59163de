// The settings that only a simulation needs.
#pragma once

#include "app/scenario/settings.hpp"
#include "app/scenario/sweep_point.hpp"

namespace syncscape {

/// The strength, the disorder and the start. The point must have its unit and its network.
void read_dynamics(Settings& settings, SweepPoint& point);

/// Reads the rest, after read_dynamics.
class RunReader {
 public:
  void read(Settings& settings, SweepPoint& point);

 private:
  std::map<std::tuple<Unit, Sampling, std::uint64_t>, double> unit_spreads_;
};

}  // namespace syncscape
