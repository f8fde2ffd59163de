#include "sim/runs/node_spread.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace syncscape {
namespace {

/// From the values and the angle of one unit of them, to their cosines and then their sines.
Pass direction_pass(std::size_t stride) {
  PassBuilder pass;
  const Expression angle = pass.make(Operation::multiply, pass.load({0}), pass.load({1, Extent::uniform}));
  pass.store({2}, {pass.make(Operation::cos, angle), pass.make(Operation::sin, angle)}, stride);
  return pass.finish();
}

/// The mean and the mean square of one lane's differences from `centre`, the short way round.
std::array<double, 2> wrapped_moments(const Layout& layout, const double* values, std::size_t lane,
                                      double centre, double period) {
  double sum = 0;
  double squares = 0;
  for (std::size_t node = 0; node < layout.nodes; ++node) {
    const double plain = values[node * layout.lanes + lane] - centre;
    const double difference = plain - period * std::rint(plain / period);
    sum += difference;
    squares += difference * difference;
  }
  const auto nodes = static_cast<double>(layout.nodes);
  return {sum / nodes, squares / nodes};
}

}  // namespace

SpreadMeter::SpreadMeter(const Model& model, const Layout& layout)
    : layout_(layout), per_node_(1 / static_cast<double>(layout.nodes)), variables_(layout.components) {
  for (std::size_t k = 0; k < variables_.size(); ++k) variables_[k].period = model.wrap_period(k);
}

void SpreadMeter::measure(const Buffer& state, LaneSet wanted) {
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    Variable& variable = variables_[k];
    const double* values = &state[k * layout_.stride()];
    kernels_.sum_nodes(layout_, values, variable.period, variable.sums);
    if (variable.period == 0) continue;
    // This near synchrony the two means are the same, and the plain one keeps more digits.
    const double near = 1e-4 * variable.period;
    variable.scattered = 0;
    for_lanes(wanted, [&](std::size_t lane) {
      variable.scattered |= LaneSet{variable.sums.squares[lane] * per_node_ > near * near} << lane;
    });
    if (variable.scattered != 0) measure_round_circle(values, variable);
  }
}

void SpreadMeter::measure_round_circle(const double* values, Variable& variable) {
  const double period = variable.period;
  const std::array<LaneValues, 2> directions = sum_directions(values, period);
  for_lanes(variable.scattered, [&](std::size_t lane) {
    const double cosine = directions[0][lane];
    const double sine = directions[1][lane];
    const double centre = std::atan2(sine, cosine) * period / (2 * std::numbers::pi);
    const auto [mean, square] = wrapped_moments(layout_, values, lane, centre, period);
    // Phases that are spread evenly have no mean direction. Their variance is the same about any.
    const bool has_direction = std::hypot(sine, cosine) > 1e-6 * static_cast<double>(layout_.nodes);
    variable.round_circle[lane] = has_direction ? square : square - mean * mean;
  });
}

double SpreadMeter::variance_within_turn(const double* values, std::size_t lane, double turn) const {
  const auto [mean, square] = wrapped_moments(layout_, values, lane, values[lane], turn);
  return square - mean * mean;
}

std::array<LaneValues, 2> SpreadMeter::sum_directions(const double* values, double period) {
  const std::size_t stride = layout_.stride();
  if (!directions_) {
    directions_.emplace(direction_pass(stride));
    components_ = Layout{2, layout_.nodes, layout_.lanes}.buffer();
  }
  const double unit_angle = 2 * std::numbers::pi / period;
  directions_->run({values, &unit_angle, components_.data()}, 0, stride);

  std::array<LaneValues, 2> totals{};
  for (std::size_t part = 0; part < totals.size(); ++part) {
    NodeSums sums;
    kernels_.sum_nodes(layout_, &components_[part * stride], 0, sums);
    for (std::size_t lane = 0; lane < layout_.lanes; ++lane)
      totals[part][lane] = sums.sum[lane] + static_cast<double>(layout_.nodes) * sums.origin[lane];
  }
  return totals;
}

}  // namespace syncscape
