// One combination of a sweep, as plain values.
#pragma once

#include <map>

#include "networks/files/network_file.hpp"
#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

struct SweepPoint {
  Simulation simulation;
  std::shared_ptr<const LoadedNetwork> network;
  std::uint64_t network_checksum = 0;
  std::optional<Unit> synchronous;    ///< whose orbit exponents refer to, if there is one
  double unit_spread = not_a_number;  ///< found only where there is disorder
  std::size_t runs = 1;
  double strength = 0;       ///< ε
  double normalization = 1;  ///< ε / ε̄
  bool measures_exponent = true;
  bool measures_thresholds = false;
  bool predicts = true;
  Averaging averaging;
  double msf_limit = 0;

  const Unit& orbit_unit() const { return synchronous ? *synchronous : simulation.unit; }
};

/// Whether links pull on the synchronous state itself. Then Λ differs from one strength to the next.
bool strength_shapes_orbit(const SweepPoint& point);

/// The ε̄ of each.
std::vector<double> strengths_of(std::span<const SweepPoint> points);

/// Points with equal keys have one master stability function.
inline auto theory_key(const SweepPoint& point) {
  return std::tuple(point.synchronous, point.averaging, point.msf_limit);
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
