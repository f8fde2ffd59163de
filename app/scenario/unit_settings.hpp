// From settings to a unit.
#pragma once

#include <map>

#include "app/scenario/settings.hpp"
#include "sim/exponents/exponent.hpp"
#include "sim/stepping/simulation.hpp"

namespace syncscape {

/// Reads each model once, so that the points of a sweep share it.
class UnitReader {
 public:
  /// Lays the model's defaults under the settings, and so comes before all other reading.
  Unit read(Settings& settings);
  /// Only what the model file gives, such as a network, and no unit.
  void add_model_defaults(Settings& settings);
  /// Those that are set, and that neither the equations nor the coupling name.
  std::vector<std::string> unused_parameters(Settings settings);

 private:
  const Settings& model_defaults(const Value& name, InputFiles& files);
  std::shared_ptr<const Model> read_model(Settings& settings);

  std::map<std::string, Settings> defaults_;
  std::map<std::string, std::shared_ptr<const Model>> models_;
};

void require_coupling(const Settings& settings, const Model& model);

/// A time, which for a map must be a whole number of steps.
double read_time(Settings& settings, std::string_view path, bool is_map, const Value& fallback = {});

Averaging read_averaging(Settings& settings, bool is_map);

}  // namespace syncscape
