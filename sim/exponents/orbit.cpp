#include "sim/exponents/orbit.hpp"

#include <cmath>

#include "sim/stepping/runge_kutta.hpp"
#include "sim/stepping/start.hpp"
#include "support/random.hpp"
#include "support/work_scope.hpp"

namespace syncscape {

Orbit::Orbit(const Unit& unit, const Linearization& linearization, const Averaging& averaging, double end)
    : layout_{unit.model->dimension(), widest_vector, 1},
      field_(*unit.model, nullptr, layout_),
      program_(linearization.entries()),
      entries_(linearization.entries().outputs * widest_vector) {
  std::size_t input = layout_.components;
  for (std::size_t k = 0; k < unit.parameters.size(); ++k) {
    field_.parameter(k).fill(unit.parameters[k]);
    program_.set_input(input++, Operand::per_lane(field_.parameter(k)));
  }
  program_.set_input(input, Operand::per_lane(stage_times_));
  program_.set_outputs(entries_.data(), widest_vector);

  // Every orbit starts where the first run does, and so finds the same attractor if there are several.
  // A different tolerance, or dither, then lets chaos part them.
  StepperStart start{layout_.buffer(), -unit.transient, end};
  start.dither_keys[0] = RandomStream(averaging.seed, Purpose::dither, 0, 2 + averaging.orbit).bits();
  const std::vector<double> point = point_in_box(unit, averaging.seed, 0, 0);
  for (std::size_t i = 0; i < layout_.size(); ++i) start.state[i] = point[i / widest_vector];
  const Stepping stepping{
      .tolerance = averaging.tolerance * (1 - 1e-3 * static_cast<double>(averaging.orbit)),
      .max_step = averaging.max_step};
  stepper_ = make_stepper(unit, stepping, field_, std::move(start));
  while (stepper_->advance(0)) throw_if_stopped();
}

bool Orbit::advance(double until) {
  const double began = time();
  while (time() == began) {
    if (!stepper_->advance(until)) return false;
  }
  return !failure();
}

const double* Orbit::entries(std::size_t part, std::size_t parts) {
  const double share = 1 / static_cast<double>(parts);
  std::array<double, widest_vector> fractions{};
  for (std::size_t stage = 0; stage < DormandPrince::stage_fractions.size(); ++stage) {
    fractions[stage] = (static_cast<double>(part) + DormandPrince::stage_fractions[stage]) * share;
    stage_times_[stage] = stepper_->began(0) + fractions[stage] * step();
  }
  program_.set_inputs(stepper_->state_within(fractions).data(), layout_.components, widest_vector);
  program_.run(0, widest_vector);
  return entries_.data();
}

}  // namespace syncscape
