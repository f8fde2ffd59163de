// What is to be simulated, as plain values.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "models/model.hpp"
#include "networks/network.hpp"
#include "sim/stepping/methods.hpp"
#include "support/statistics.hpp"

namespace syncscape {

/// A lone unit, and how it reaches its attractor.
struct Unit {
  std::shared_ptr<const Model> model;
  std::vector<double> parameters;          ///< the means, where nodes differ
  std::vector<std::array<double, 2>> box;  ///< where each variable starts
  double transient = 0;                    ///< spent before t = 0
  bool dither = true;                      ///< for a map

  auto operator<=>(const Unit&) const = default;
};

/// How a flow is stepped.
struct Stepping {
  const Method* method = &methods().front();
  double tolerance = 1e-9;
  double step = 0.01;
  double max_step = infinity;

  auto operator<=>(const Stepping&) const = default;
};

/// The times 0, interval, 2 interval, ..., up to the duration.
struct Sampling {
  double duration = 0;
  double interval = 1;

  std::size_t count() const { return static_cast<std::size_t>(duration / interval * (1 + 1e-14)) + 1; }
  double time(std::size_t sample) const { return std::min(static_cast<double>(sample) * interval, duration); }
  auto operator<=>(const Sampling&) const = default;
};

struct Initial {
  double spread = 1e-4;       ///< of Gaussian offsets from one point of the attractor
  bool independent = false;   ///< every node starts in the box instead
  std::vector<double> state;  ///< or exactly here: [node][variable]
};

/// What keeps the nodes from being alike.
struct MismatchAndNoise {
  /// By parameter, for those that differ: one value a node.
  std::map<std::size_t, std::vector<double>> parameters;
  /// For each variable, or empty: s in dx = ... + s dW, or the standard deviation added in each step of a
  /// map.
  std::vector<double> noise;
  std::size_t noise_root = SIZE_MAX;  ///< see NoiseSource

  bool is_none() const { return parameters.empty() && noise.empty(); }
  std::vector<std::size_t> varied() const {
    std::vector<std::size_t> indices;
    indices.reserve(parameters.size());
    for (const auto& entry : parameters) indices.push_back(entry.first);
    return indices;
  }
};

struct Simulation {
  Unit unit;
  std::shared_ptr<const Network> network;
  double strength = 0;  ///< ε̄
  MismatchAndNoise mismatch_and_noise;
  Initial initial;
  Stepping stepping;
  Sampling sampling;
  double sync_level = 1e-8;
  std::uint64_t seed = 1;
};

}  // namespace syncscape
