#include "sim/runs/node_spread.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace syncscape {
namespace {

/// From a value and the angle of one unit of it to the cosine and the sine.
Program direction_program() {
  ExpressionGraph graph;
  const std::array inputs{graph.new_symbol(), graph.new_symbol()};
  const Expression angle = graph.make(Operation::multiply, inputs[0], inputs[1]);
  return compile(graph, inputs,
                 std::array{graph.make(Operation::cos, angle), graph.make(Operation::sin, angle)});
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

NodeSpread SpreadMeter::measure(const double* values, double period, std::span<const double> wanted) {
  const auto nodes = static_cast<double>(layout_.nodes);
  NodeSums sums;
  kernels().sum_nodes(layout_, values, period, sums);
  NodeSpread spread{.origin = sums.origin};
  std::optional<std::array<LaneValues, 2>> directions;
  for (std::size_t lane = 0; lane < wanted.size(); ++lane) {
    spread.variance[lane] = (sums.squares[lane] - sums.sum[lane] * sums.sum[lane] / nodes) / nodes;
    spread.mean[lane] = sums.origin[lane] + sums.sum[lane] / nodes;
    // This near synchrony the two means are the same, and the plain one keeps more digits.
    const double near = 1e-4 * period;
    if (period == 0 || std::isnan(wanted[lane]) || !(sums.squares[lane] > nodes * near * near)) continue;
    if (!directions) directions = sum_directions(values, period);
    const double cosine = (*directions)[0][lane];
    const double sine = (*directions)[1][lane];
    const double centre = std::atan2(sine, cosine) * period / (2 * std::numbers::pi);
    const auto [mean, square] = wrapped_moments(layout_, values, lane, centre, period);
    // Phases that are spread evenly have no mean direction. Their variance is the same about any.
    spread.variance[lane] = std::hypot(sine, cosine) > 1e-6 * nodes ? square : square - mean * mean;
  }
  return spread;
}

double SpreadMeter::variance_within_turn(const double* values, std::size_t lane, double turn) const {
  const auto [mean, square] = wrapped_moments(layout_, values, lane, values[lane], turn);
  return square - mean * mean;
}

std::array<LaneValues, 2> SpreadMeter::sum_directions(const double* values, double period) {
  const std::size_t stride = layout_.stride();
  if (!directions_) {
    directions_.emplace(direction_program());
    components_ = Layout{2, layout_.nodes, layout_.lanes}.buffer();
  }
  LaneValues unit_angle;
  unit_angle.fill(2 * std::numbers::pi / period);
  directions_->set_inputs(values, 1, stride);
  directions_->set_input(1, Operand::per_lane(unit_angle));
  directions_->set_outputs(components_.data(), stride);
  for (std::size_t begin = 0; begin < stride; begin += block_size)
    directions_->run(begin, std::min(stride, begin + block_size));

  std::array<LaneValues, 2> totals{};
  for (std::size_t part = 0; part < totals.size(); ++part) {
    NodeSums sums;
    kernels().sum_nodes(layout_, &components_[part * stride], 0, sums);
    for (std::size_t lane = 0; lane < layout_.lanes; ++lane)
      totals[part][lane] = sums.sum[lane] + static_cast<double>(layout_.nodes) * sums.origin[lane];
  }
  return totals;
}

}  // namespace syncscape
