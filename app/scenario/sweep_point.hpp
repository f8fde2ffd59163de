// One combination of a sweep, as plain values.
#pragma once

#include <map>

#include "networks/files/network_file.hpp"
#include "sim/exponents/exponent.hpp"
#include "sim/exponents/range_finder.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

/// The keys that the scenario leaves open, and that are fitted to the unit. See app/study/fitted_points.hpp.
struct OpenKeys {
  bool transient = false;
  bool averaging_time = false;
  bool msf_limit = false;
  bool step = false;
  bool spread = false;
  bool sync_level = false;
  bool model_gives_level = false;  ///< the model's file has a measure.sync_level to start from
};

/// What the fit has to tell.
struct FitRemarks {
  std::vector<std::string> moved;  ///< "key = value" for each key that left its starting value
  Sampling suited_sampling;        ///< equal to the run's own where that suits the unit
};

struct SweepPoint {
  Simulation simulation;
  std::shared_ptr<const LoadedNetwork> network;
  std::uint64_t network_checksum = 0;
  std::optional<Unit> synchronous;    ///< whose orbit exponents refer to, if there is one
  double unit_spread = not_a_number;  ///< see UnitScales::spread
  std::size_t runs = 1;
  double strength = 0;       ///< ε
  double normalization = 1;  ///< ε / ε̄
  bool measures_exponent = true;
  bool measures_thresholds = false;
  bool predicts = true;
  Averaging averaging;
  double msf_limit = 0;
  OpenKeys open;
  FitRemarks fit_remarks;

  const Unit& orbit_unit() const { return synchronous ? *synchronous : simulation.unit; }
};

/// Whether links pull on the synchronous state itself. Then Λ differs from one strength to the next.
bool strength_shapes_orbit(const SweepPoint& point);

inline SearchLimit search_limit(const SweepPoint& point) { return {point.msf_limit, point.open.msf_limit}; }

/// Points with equal keys have one master stability function.
inline auto theory_key(const SweepPoint& point) {
  // The bindings name every member, so a new one does not compile until it is known whether Λ depends on it.
  const auto& [simulation, network, network_checksum, synchronous, unit_spread, runs, strength, normalization,
               measures_exponent, measures_thresholds, predicts, averaging, msf_limit, open, fit_remarks] =
      point;
  return std::tuple(synchronous, averaging, msf_limit, open.msf_limit);
}

/// Roughly the memory that some points and their results take, with each network counted once.
class Footprint {
 public:
  void add(const SweepPoint& point);
  void remove(const SweepPoint& point);
  std::size_t bytes() const { return bytes_; }

 private:
  std::map<std::uint64_t, std::size_t> holders_;
  std::size_t bytes_ = 0;
};

}  // namespace syncscape
