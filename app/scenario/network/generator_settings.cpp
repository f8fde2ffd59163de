#include "app/scenario/network/generator_settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/scenario/network/design_generators.hpp"
#include "app/scenario/network/network_limits.hpp"
#include "networks/generators/generators.hpp"

namespace syncscape {
namespace {

Network generate_lattice(Settings& settings, bool directed) {
  if (settings.find("network.shape") == nullptr) {
    const double side = std::sqrt(settings.number("network.nodes"));
    if (side != std::floor(side)) {
      refuse(settings.use("network.nodes"), "network.nodes", "a square number for a square lattice",
             "Choose one, or give network.shape, such as [4, 5].");
    }
    settings.use("network.shape", List{std::llround(side), std::llround(side)});
  }
  const Value& given = settings.use("network.shape");
  std::vector<std::size_t> shape;
  double nodes = 1;
  for (const Value& length : read_list(given, "network.shape", "[4, 5]")) {
    shape.push_back(read_count(length, "each length in network.shape", 1, most_nodes));
    nodes *= static_cast<double>(shape.back());
  }
  if (nodes > most_nodes)
    refuse(given, "network.shape", fmt::format("of at most {:.0f} nodes", most_nodes),
           "Take a smaller lattice.");
  if (settings.find("network.nodes") != nullptr && settings.number("network.nodes") != nodes) {
    refuse(settings.use("network.nodes"), "network.nodes", fmt::format("{} for this shape", nodes),
           "Remove it.");
  }
  const bool periodic = settings.flag("network.periodic");
  double links = 0;
  for (const std::size_t length : shape) {
    const bool closes = periodic && length > (directed ? 1 : 2);
    links += nodes / static_cast<double>(length) * static_cast<double>(closes ? length : length - 1);
  }
  limit_links(settings, links * (directed ? 1 : 2));
  return lattice_network(shape, periodic, directed);
}

Network generate_hubs(Settings& settings) {
  const Value& given = settings.use("network.outputs");
  std::vector<double> outputs;
  for (const Value& output : read_list(given, "network.outputs", "[1, 0.5, -0.5]")) {
    outputs.push_back(read_number(output, "each value in network.outputs"));
  }
  const std::size_t nodes =
      settings.find("network.nodes") != nullptr ? settings.count("network.nodes") : outputs.size();
  if (nodes < outputs.size()) {
    refuse(settings.use("network.nodes"), "network.nodes",
           fmt::format("at least {}, the length of network.outputs", outputs.size()),
           "Raise it, or remove it.");
  }
  limit_links(settings,
              static_cast<double>((nodes - 1) * (outputs.size() - std::ranges::count(outputs, 0.0))));
  return hub_network(nodes, outputs);
}

Network generate_random(Settings& settings, std::size_t nodes, bool directed, std::uint64_t seed) {
  const std::string& name = settings.text("network.generator");
  const double ends = static_cast<double>(nodes) * (directed ? 1 : 2);
  if (name == "random") {
    const std::size_t pairs =
        count_up_to(settings, "network.links", nodes * (nodes - 1) / (directed ? 1 : 2));
    limit_links(settings, static_cast<double>(pairs) * (directed ? 1 : 2));
    return random_network(nodes, pairs, directed, seed);
  }
  if (name == "small_world") {
    const std::size_t reach = count_up_to(settings, "network.reach", (nodes - 1) / 2, 2);
    limit_links(settings, ends * static_cast<double>(reach));
    return small_world_network(nodes, reach, settings.number("network.rewire"), directed, seed);
  }
  if (name == "preferential") {
    const std::size_t attach = count_up_to(settings, "network.attach", nodes - 1);
    limit_links(settings, ends * static_cast<double>(attach));
    return preferential_network(nodes, attach, directed, seed);
  }
  const std::size_t most = count_up_to(settings, "network.max_degree", nodes - 1, nodes - 1);
  const DegreeLaw law{settings.number("network.gamma"), count_up_to(settings, "network.min_degree", most),
                      most};
  limit_links(settings, static_cast<double>(nodes) * mean_degree(law));
  return scale_free_network(nodes, law, directed, seed);
}

Network generate_standard(Settings& settings, std::uint64_t seed) {
  const std::string& name = settings.text("network.generator");
  if (name == "hubs") return generate_hubs(settings);
  const bool directed = settings.flag("network.directed", false);
  if (name == "lattice") return generate_lattice(settings, directed);
  const std::size_t nodes = settings.count("network.nodes");
  if (name == "path") return tree_network(nodes, 1, directed);
  if (name == "star") return tree_network(nodes, nodes - 1, directed);
  if (name == "tree") return tree_network(nodes, settings.count("network.children"), directed);
  if (name == "complete") {
    limit_links(settings, static_cast<double>(nodes * (nodes - 1)));
    return complete_network(nodes);
  }
  if (name == "ring") {
    const std::size_t reach = count_up_to(settings, "network.reach", nodes - 1, 1);
    limit_links(settings, static_cast<double>(nodes * reach * (directed ? 1 : 2)));
    return ring_network(nodes, reach, directed);
  }
  return generate_random(settings, nodes, directed, settings.count("network.seed", seed));
}

}  // namespace

LoadedNetwork generate_network(Settings& settings, std::uint64_t seed) {
  if (std::optional<LoadedNetwork> designed = generate_designed(settings, seed)) return std::move(*designed);
  return {generate_standard(settings, seed)};
}

}  // namespace syncscape
