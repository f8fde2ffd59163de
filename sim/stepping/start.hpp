// Where runs begin. A start depends on the seed, the run and the node, so all points of a sweep share it.
#pragma once

#include "sim/stepping/stepper.hpp"

namespace syncscape {

struct Run {
  const Simulation* simulation;
  std::size_t index;  ///< in its ensemble
};

std::vector<double> point_in_box(const Unit& unit, std::uint64_t seed, std::uint64_t run, std::uint64_t node);

/// Shrinks the box to one point.
void start_at(std::span<const double> point, Unit& unit);

/// Gives each lane of the field its run's parameters and strength. Idle lanes repeat the last run.
void set_lanes(std::span<const Run> runs, VectorField& field);

NoiseSource noise_of(const Run& run);

struct BatchStart {
  StepperStart start;
  std::array<Failure, max_lanes> failures{};  ///< of the lone unit, in its transient
};

BatchStart start_batch(std::span<const Run> runs, const Layout& layout);

}  // namespace syncscape
