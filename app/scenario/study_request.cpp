#include "app/scenario/study_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "support/errors.hpp"

namespace syncscape {

std::string_view command_name(Command command) {
  return std::array{"run", "msf", "lyapunov", "network"}.at(static_cast<std::size_t>(command));
}

std::vector<std::complex<double>> distinct_arguments(const StudyRequest& request) {
  std::vector<std::complex<double>> distinct(request.arguments.size());
  std::ranges::transform(request.arguments, distinct.begin(), in_upper_half);
  std::ranges::sort(distinct, {}, [](std::complex<double> a) {
    return std::tuple(a.imag() != 0, -(a.real() * a.real() + a.imag() * a.imag()), a.real(), a.imag());
  });
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  return distinct;
}

std::size_t count_exponents(const StudyRequest& request, const Simulation& simulation) {
  const std::size_t asked = request.exponent_count;
  constexpr std::size_t most_by_default = 30;
  constexpr std::size_t most_exponents = 500;
  const std::size_t all =
      simulation.unit.model->dimension() * (simulation.network ? simulation.network->nodes() : 1);
  if (asked == 0) return all <= most_by_default ? all : 10;
  if (asked <= std::min(all, most_exponents)) return asked;
  throw InputError({fmt::format("--count {}", asked)},
                   all < most_exponents ? fmt::format("this system has only {} exponents", all)
                                        : fmt::format("the limit is {} exponents", most_exponents),
                   "Ask for fewer.");
}

}  // namespace syncscape
