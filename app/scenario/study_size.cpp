#include "app/scenario/study_size.hpp"

#include <set>

#include "networks/spectrum.hpp"
#include "support/archive.hpp"

namespace syncscape {

std::pair<std::size_t, bool> NetworkNumbers::number(const SweepPoint& point) {
  if (recent_.size() > 16384) recent_.clear();
  const auto [entry, is_new] = recent_.try_emplace(point.network_checksum, count_);
  count_ += is_new ? 1 : 0;
  return {entry->second, is_new};
}

std::vector<Part> parts_from(std::span<const std::size_t> firsts, std::size_t points) {
  std::vector<Part> parts;
  parts.reserve(firsts.size());
  for (std::size_t k = 0; k < firsts.size(); ++k)
    parts.push_back({firsts[k], (k + 1 < firsts.size() ? firsts[k + 1] : points) - firsts[k]});
  return parts;
}

void StudySize::add(const SweepPoint& point, std::size_t arguments) {
  constexpr std::size_t most_part_points = 1024;
  constexpr std::size_t most_part_bytes = 32'000'000;
  constexpr std::size_t most_part_arguments = 100'000;
  const std::size_t bytes_before = last_part.bytes();
  last_part.add(point);
  // Further points on one huge network cost little, and can share a batch.
  const bool is_full = last_part.bytes() > most_part_bytes &&
                       (last_part.bytes() - bytes_before > most_part_bytes / most_part_points);
  if (parts.empty() || points - parts.back() == most_part_points || is_full ||
      (points - parts.back()) * arguments > most_part_arguments) {
    parts.push_back(points);
    (last_part = {}).add(point);
  }
  ++points;
  if (!point.network) return;

  const Simulation& simulation = point.simulation;
  const Network& network = *simulation.network;
  nodes = std::max(nodes, network.nodes());
  has_mended_labels = has_mended_labels || point.network->has_mended_labels;
  std::uint64_t own = point.network_checksum;
  network_checksum = checksum(to_bytes(network_checksum, own));
  if (networks.number(point).second) {
    links += network.links();
    labels += network.labels.size();
  }
  if (!simulation.unit.model) return;

  runs = std::max(runs, point.runs);
  longest = std::max(longest, simulation.sampling);
  if (simulation.unit.model->variables != variables) {
    const std::set<std::string> known(variables.begin(), variables.end());
    std::ranges::copy_if(simulation.unit.model->variables, std::back_inserter(variables),
                         [&](const std::string& variable) { return !known.contains(variable); });
  }
  const auto samples = static_cast<double>(point.runs * simulation.sampling.count());
  run_count += static_cast<double>(point.runs);
  error_values += samples;
  state_values += samples * static_cast<double>(network.nodes() * variables.size());
  node_values +=
      static_cast<double>(network.nodes() * simulation.mismatch_and_noise.parameters.size() +
                          (point.predicts ? 2 * std::min(network.nodes(), largest_dense_block) : 0));
}

}  // namespace syncscape
