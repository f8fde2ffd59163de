#include "sim/stepping/methods.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

namespace syncscape {

// NOLINTBEGIN(readability-redundant-declaration): only where several files are compiled as one.
StepperMaker make_dopri5_stepper, make_dop853_stepper, make_taylor_stepper, make_rk4_stepper,
    make_heun_stepper;
// NOLINTEND(readability-redundant-declaration)

std::span<const Method> methods() {
  static constexpr std::array table{
      Method{.name = "dopri5", .make = make_dopri5_stepper, .order = 5, .cost = 3, .is_adaptive = true},
      Method{.name = "dop853", .make = make_dop853_stepper, .order = 8, .cost = 7, .is_adaptive = true},
      Method{.name = "taylor",
             .make = make_taylor_stepper,
             .order = 12,
             .cost = 8,
             .is_adaptive = true,
             .needs_separable_links = true},
      Method{.name = "rk4", .make = make_rk4_stepper, .order = 4, .cost = 4},
      Method{.name = "heun", .make = make_heun_stepper, .order = 2, .cost = 2, .takes_noise = true},
  };
  return table;
}

const Method* find_method(std::string_view name) {
  const auto found = std::ranges::find(methods(), name, &Method::name);
  if (found == methods().end()) throw std::logic_error("there is no method " + std::string(name));
  return &*found;
}

}  // namespace syncscape
