// A scenario turned into plain values, with every point checked before any work begins.
#pragma once

#include "app/scenario/scenario.hpp"
#include "networks/files/network_file.hpp"
#include "sim/exponent.hpp"
#include "sim/simulation.hpp"

namespace syncscape {

struct Point {
  Simulation simulation;
  std::shared_ptr<const LoadedNetwork> network;
  std::optional<Unit> synchronous;    ///< whose orbit exponents refer to, if there is one
  double unit_spread = not_a_number;  ///< found only where there is disorder
  std::size_t runs = 1;
  double strength = 0;       ///< ε
  double normalization = 1;  ///< ε / ε̄
  bool measures_exponent = true;
  bool predicts = true;
  Averaging averaging;
  double msf_limit = 0;
};

/// Whether links pull on the synchronous state itself. Then Λ differs from one strength to the next.
bool strength_shapes_orbit(const Point& point);

/// Points with equal keys have one master stability function.
inline auto theory_key(const Point& point) {
  return std::tuple(point.synchronous, point.averaging, point.msf_limit);
}

/// Which parts of a scenario a command needs. The rest of each point stays empty.
/// `dynamics` is the unit, and the coupled network with its start if the scenario has one.
enum class Needs : std::uint8_t { unit, network, dynamics, everything };

struct Plan {
  Sweep sweep;
  std::vector<Point> points;
  bool stores_error = false;
  bool stores_states = false;
  /// With every default that all points share.
  Settings filled_in;
  std::map<std::string, std::string> model_texts;
  /// What was assumed or ignored.
  std::vector<std::string> warnings;
};

Plan make_plan(const Scenario& scenario, Needs needs);

/// The scenario as TOML, with its defaults filled in.
std::string describe_plan(const Plan& plan);

}  // namespace syncscape
