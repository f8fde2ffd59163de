#include "sim/exponents/underflow_watch.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace syncscape {
namespace {

bool has_vanished(double value) { return std::abs(value) < least_size; }

}  // namespace

UnderflowWatch::UnderflowWatch(VectorField& field, const double* start) : field_(field) {
  const Layout& layout = field.layout();
  for (std::size_t variable = 0; variable < layout.components; ++variable) {
    if (field.model().period(variable) > 0) continue;
    for (std::size_t node = 0; node < layout.nodes; ++node) {
      places_.push_back(layout.index(variable, node, 0));
      values_.push_back({.has_lived = start[places_.back()] != 0});
    }
  }
}

/// The rates over the values, once those that have vanished are lifted to a size that is small but safe.
Buffer UnderflowWatch::rates_per_size(const double* state, double unevenness) {
  Buffer lifted = field_.layout().buffer();
  Buffer rates = lifted;
  std::copy_n(state, field_.layout().size(), lifted.begin());
  for (const std::size_t i : places_) {
    const double uneven = std::fmod(static_cast<double>(i + 1) * std::numbers::phi, 1);
    if (has_vanished(state[i])) lifted[i] = 1e-140 * (1 + unevenness * uneven);
  }
  field_(lifted, rates);
  for (const std::size_t i : places_) rates[i] /= lifted[i];
  return rates;
}

void UnderflowWatch::look(const double* state, double time) {
  const double elapsed = time - std::exchange(last_time_, time);
  bool any_vanished = false;
  for (std::size_t k = 0; k < values_.size(); ++k) {
    Value& value = values_[k];
    any_vanished = any_vanished || (value.has_lived && has_vanished(state[places_[k]]));
    if (std::abs(state[places_[k]]) < 1e50 * least_size) continue;
    value.has_lived = true;
    value.has_returned = value.has_returned || value.is_sunk;
  }
  if (!any_vanished) return;

  field_.time().fill(time);
  const Buffer even = rates_per_size(state, 0);
  const Buffer uneven = rates_per_size(state, 1);
  for (std::size_t k = 0; k < values_.size(); ++k) {
    Value& value = values_[k];
    const std::size_t i = places_[k];
    if (!value.has_lived || !has_vanished(state[i])) continue;
    // A value that something else feeds needs no memory of how small it was.
    const bool was_sunk =
        std::exchange(value.is_sunk, std::abs(even[i] - uneven[i]) <= 1e-9 * std::abs(even[i]));
    const double before =
        std::exchange(value.rate, field_.model().is_map ? std::log(std::abs(even[i])) : even[i]);
    if (!was_sunk || !value.is_sunk) continue;
    value.growth += elapsed * (before + value.rate) / 2;
    value.squares += std::pow(elapsed * (value.rate - before), 2);
    if (value.growth > 300 + 4 * std::sqrt(value.squares)) value.has_returned = true;
  }
}

bool UnderflowWatch::has_lost_a_value() const {
  return std::ranges::any_of(values_, [](const Value& value) {
    return value.has_returned || value.growth > 1 + 4 * std::sqrt(value.squares);
  });
}

}  // namespace syncscape
