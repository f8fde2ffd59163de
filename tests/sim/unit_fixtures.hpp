// Units from equations alone, and their exponents.
#pragma once

#include <string>

#include "networks/generators/generators.hpp"
#include "sim/exponents/exponent_checks.hpp"
#include "sim/exponents/lyapunov_spectrum.hpp"
#include "sim/exponents/tangent_growth.hpp"
#include "sim/exponents/transverse_exponent.hpp"

namespace syncscape {

/// It starts at this point, and sends its whole state unless `source` has a coupling.
inline Unit unit_from(ModelSource source, const std::vector<double>& start, double transient = 0) {
  if (source.signals.empty() && source.links.empty()) source.implied_signal = ImpliedSignal::state;
  Unit unit{.model = std::make_shared<Model>(parse_model(source)), .transient = transient};
  for (const double value : start) unit.box.push_back({value, value});
  return unit;
}

inline Unit unit_from(const std::string& equations, const std::vector<double>& start, double transient = 0) {
  return unit_from(ModelSource{{equations}}, start, transient);
}

inline std::vector<Exponent> spectrum_of(const Simulation& simulation, std::size_t count,
                                         const Averaging& averaging, Checkpointer checkpointer = {}) {
  return lyapunov_spectra(std::array{SpectrumSubject{&simulation, averaging}}, count, 1, {},
                          std::move(checkpointer))[0];
}

inline std::vector<Exponent> growth_of(const Unit& unit, std::span<const TangentSystem> systems,
                                       const Averaging& averaging, Checkpointer checkpointer = {}) {
  const TangentSubject subject{&unit, averaging, {systems.begin(), systems.end()}};
  return tangent_growth({&subject, 1}, 1, {}, std::move(checkpointer))[0];
}

inline std::vector<Exponent> spectrum_of_unit(const Unit& unit, const Averaging& averaging) {
  return spectrum_of({.unit = unit, .seed = averaging.seed}, unit.model->dimension(), averaging);
}

/// Of two units that are coupled both ways, so that a is twice the strength.
inline Exponent pair_exponent(const Unit& unit, double strength, const Averaging& averaging) {
  return transverse_exponents(unit, complete_network(2), std::array{strength}, averaging)[0];
}

/// The names of the checks, with a ! before those that failed.
inline std::string check_names(const Exponent& exponent) {
  std::string names;
  for (const SelfCheck& check : checks_of(exponent))
    names += (names.empty() ? "" : " ") + std::string(check.passed ? "" : "!") + check.name;
  return names;
}

}  // namespace syncscape
