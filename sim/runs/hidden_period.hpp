// Periods that the equations have although the model does not declare them.
#pragma once

#include "models/model.hpp"

namespace syncscape {

enum class PeriodOf : std::uint8_t {
  unit,     ///< F alone
  network,  ///< F and the coupling, when the variable moves at one node only
};

/// A shift of the variable that changes nothing, as 2π does where it enters only through sines; else 0.
double hidden_period(const Model& model, std::span<const double> parameters, std::size_t variable,
                     PeriodOf what);

/// The periods of the sines, cosines and sawteeth of t.
std::vector<double> drive_periods(const Model& model, std::span<const double> parameters,
                                  PeriodOf what = PeriodOf::unit);

}  // namespace syncscape
