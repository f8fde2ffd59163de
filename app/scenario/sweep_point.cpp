#include "app/scenario/sweep_point.hpp"

#include "models/traits.hpp"
#include "networks/spectrum.hpp"

namespace syncscape {
namespace {

std::size_t own_bytes(const SweepPoint& point) {
  const Simulation& simulation = point.simulation;
  const std::size_t nodes = simulation.network ? simulation.network->nodes() : 0;
  return 2000 + 300 * point.runs +
         8 * (simulation.initial.state.size() + nodes * simulation.mismatch_and_noise.parameters.size()) +
         (point.predicts ? 16 * std::min(nodes, largest_dense_block) : 0);
}

std::size_t network_bytes(const SweepPoint& point) {
  return point.network ? 12 * point.network->network.links() + 40 * point.network->network.nodes() : 0;
}

}  // namespace

bool strength_shapes_orbit(const SweepPoint& point) {
  return !links_vanish(*point.simulation.unit.model, point.simulation.unit.parameters);
}

void Footprint::add(const SweepPoint& point) {
  bytes_ += own_bytes(point) + (holders_[point.network_checksum]++ == 0 ? network_bytes(point) : 0);
}

void Footprint::remove(const SweepPoint& point) {
  bytes_ -= own_bytes(point);
  if (--holders_[point.network_checksum] > 0) return;
  holders_.erase(point.network_checksum);
  bytes_ -= network_bytes(point);
}

}  // namespace syncscape
