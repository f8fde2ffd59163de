#include "app/scenario/point.hpp"

#include "models/traits.hpp"
#include "networks/spectrum.hpp"

namespace syncscape {
namespace {

std::size_t own_bytes(const Point& point) {
  const Simulation& simulation = point.simulation;
  const std::size_t nodes = simulation.network ? simulation.network->nodes() : 0;
  return 2000 + 300 * point.runs +
         8 * (simulation.initial.state.size() + nodes * simulation.disorder.parameters.size()) +
         (point.predicts ? 16 * std::min(nodes, largest_dense_block) : 0);
}

std::size_t network_bytes(const Point& point) {
  return point.network ? 12 * point.network->network.links() + 40 * point.network->network.nodes() : 0;
}

}  // namespace

bool strength_shapes_orbit(const Point& point) {
  return !links_vanish(*point.simulation.unit.model, point.simulation.unit.parameters);
}

std::vector<double> strengths_of(std::span<const Point> points) {
  std::vector<double> strengths;
  strengths.reserve(points.size());
  for (const Point& point : points) strengths.push_back(point.simulation.strength);
  return strengths;
}

void Footprint::add(const Point& point) {
  bytes_ += own_bytes(point) + (holders_[point.network_checksum]++ == 0 ? network_bytes(point) : 0);
}

void Footprint::remove(const Point& point) {
  bytes_ -= own_bytes(point);
  if (--holders_[point.network_checksum] > 0) return;
  holders_.erase(point.network_checksum);
  bytes_ -= network_bytes(point);
}

}  // namespace syncscape
