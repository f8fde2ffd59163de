#include "sim/exponents/nearby_orbits.hpp"

#include <cmath>

#include "sim/exponents/block_average.hpp"
#include "sim/exponents/block_samples.hpp"
#include "sim/stepping/stepper.hpp"
#include "support/random.hpp"
#include "support/work_scope.hpp"

namespace syncscape {
namespace {

/// In the variables' units: far above rounding, and small enough to grow linearly.
constexpr double nearby_offset = 1e-9;

/// The nodes' offsets from the root.
struct Offsets {
  const Model& model;
  Layout layout;
  std::size_t root;

  double at(const Buffer& state, std::size_t variable, std::size_t node) const {
    const double offset = state[layout.index(variable, node, 0)] - state[layout.index(variable, root, 0)];
    return model.wrap_period(variable) > 0 ? std::remainder(offset, model.period(variable)) : offset;
  }

  double largest(const Buffer& state, std::span<const double> weights) const {
    double size = 0;
    for (std::size_t variable = 0; variable < layout.components; ++variable) {
      for (std::size_t node = 0; node < layout.nodes; ++node)
        size = std::max(size, std::abs(at(state, variable, node)) * weights[variable]);
    }
    return size;
  }

  void multiply(Buffer& state, double factor) const {
    for (std::size_t variable = 0; variable < layout.components; ++variable) {
      for (std::size_t node = 0; node < layout.nodes; ++node) {
        state[layout.index(variable, node, 0)] =
            state[layout.index(variable, root, 0)] + factor * at(state, variable, node);
      }
    }
  }
};

}  // namespace

Exponent parting_rate(const Unit& unit, const Network& network, std::size_t root, double strength,
                      const Averages& from, const Averaging& averaging) {
  const FlushSubnormals flush;
  const Offsets offsets{*unit.model, {unit.model->dimension(), network.nodes(), 1}, root};
  VectorField field(*unit.model, &network, offsets.layout);
  for (std::size_t k = 0; k < unit.parameters.size(); ++k) field.parameter(k).fill(unit.parameters[k]);
  field.strength().fill(strength);
  const std::vector<double> ends = block_ends(from.end + averaging.time / 2, averaging.time, false);

  StepperStart start{offsets.layout.buffer(), from.end, ends.back()};
  RandomStream random(averaging.seed, Purpose::tangent, averaging.orbit);
  for (std::size_t variable = 0; variable < offsets.layout.components; ++variable) {
    // An offset in proportion keeps the sign of a tiny variable.
    const double value = from.last_state[variable];
    const double size = std::abs(value) > 1e10 * least_size ? std::abs(value) : 1 / from.weights[variable];
    for (std::size_t node = 0; node < network.nodes(); ++node)
      start.state[offsets.layout.index(variable, node, 0)] = value + nearby_offset * size * random.normal();
  }
  const Stepping stepping{.tolerance = std::min(averaging.tolerance, 1e-10), .max_step = averaging.max_step};
  const auto stepper = make_stepper(unit, stepping, field, std::move(start));

  BlockSamples samples(ends, 1, false);
  double taken_out = 0;
  const auto log_size = [&](std::size_t /*series*/) {
    return taken_out + std::log(offsets.largest(stepper->state(), from.weights));
  };
  for (const double end : ends) {
    while (stepper->advance(end)) {
      throw_if_stopped();
      const double excess = offsets.largest(stepper->state(), from.weights) / nearby_offset;
      if (!(excess > 0)) return {};
      samples.offer(stepper->time(0), log_size);
      if (excess > 0.25 && excess < 4) continue;
      stepper->change_state([&](Buffer& state) { offsets.multiply(state, 1 / excess); });
      taken_out += std::log(excess);
    }
    samples.finish_block(log_size);
  }
  return stepper->failure(0) ? Exponent{} : samples.growth(0, stepping.tolerance);
}

Exponent parting_rate(const Unit& unit, double strength, const Averages& from, const Averaging& averaging) {
  return parting_rate(unit, connect(2, {{0, 1}}, true), 0, strength, from, averaging);
}

}  // namespace syncscape
