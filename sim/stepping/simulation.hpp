// What is to be simulated, as plain values.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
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

/// What a pilot run showed of one variable. See sim/runs/unit_scales.hpp.
struct VariableScale {
  /// Its standard deviation on the attractor. At rest it is its value, and at rest at 0 its size on the way.
  double size = 0;
  double least = 0;         ///< the least magnitude of one that dips towards 0, and otherwise its size
  double turn = 0;          ///< a period that the equations have, and unit.period does not declare
  bool vanishes = false;    ///< it comes to rest at 0
  bool keeps_sign = false;  ///< it comes close to 0, and never crosses

  /// Its size where it has this value. In a dip that is the value itself.
  double size_at(double value) const { return std::clamp(std::abs(value), least, size); }
};

struct Initial {
  double spread = 1e-4;       ///< of Gaussian offsets from one point of the attractor
  bool independent = false;   ///< every node starts in the box instead
  std::vector<double> state;  ///< or exactly here: [node][variable]
  /// If there are any, they replace the spread, one for each variable, and shrink with it in a deep dip.
  std::vector<double> fitted_spreads;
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
  std::vector<VariableScale> scales;  ///< empty if they are not known
  /// If there are any, the level is a share of these, in each variable. Otherwise it is a value of σ_x.
  std::vector<double> sync_sizes;
  double longest_step = infinity;   ///< at which a fixed method is accurate for this unit and coupling
  bool confirms_divergence = true;  ///< by a tighter integration
};

}  // namespace syncscape
