// What a study is asked for, beyond its scenario.
#pragma once

#include <complex>
#include <cstdint>
#include <string_view>
#include <vector>

#include "sim/stepping/simulation.hpp"

namespace syncscape {

enum class Command : std::uint8_t { run, msf, lyapunov, network };

std::string_view command_name(Command command);

struct StudyRequest {
  Command command = Command::run;
  /// For `msf`, the values of a. Without any, round values that cover the thresholds are taken.
  std::vector<std::complex<double>> arguments;
  std::size_t grid_size = 0;       ///< how many of the last arguments form a grid
  std::size_t exponent_count = 0;  ///< for `lyapunov`; 0 asks for the default

  std::vector<std::complex<double>> grid() const {
    return {arguments.end() - static_cast<std::ptrdiff_t>(grid_size), arguments.end()};
  }
};

/// The equations are real, so Λ is the same at conjugates.
inline std::complex<double> in_upper_half(std::complex<double> a) { return {a.real(), std::abs(a.imag())}; }

/// The real ones and then those of the upper half plane, each by falling size, since arguments of like size
/// need like steps. Saved work refers to places in this list.
std::vector<std::complex<double>> distinct_arguments(const StudyRequest& request);

/// How many Lyapunov exponents to compute. Throws an InputError if too many are asked for.
std::size_t count_exponents(const StudyRequest& request, const Simulation& simulation);

}  // namespace syncscape
