#include "app/scenario/network/design_generators.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "app/scenario/network/network_limits.hpp"
#include "networks/design/least_spread_networks.hpp"
#include "support/text.hpp"

namespace syncscape {
namespace {

std::size_t read_searched_nodes(Settings& settings, std::size_t most) {
  const std::size_t nodes = settings.count("network.nodes");
  if (nodes > most) {
    refuse(settings.use("network.nodes"), "network.nodes",
           fmt::format("at most {} for this {} search", most, settings.text("network.generator")),
           R"(Take fewer nodes, or the generator "minimal_spread", which has the least spread at any size.)");
  }
  return nodes;
}

WeightSet read_weight_set(Settings& settings) {
  const Value& given = settings.use("network.weights");
  std::vector<double> weights;
  for (const Value& weight : read_list(given, "network.weights", "[-1, 0, 1]"))
    weights.push_back(read_number(weight, "each value in network.weights"));
  std::ranges::sort(weights);
  if (weights == std::vector<double>{0, 1}) return zero_one_weights;
  if (weights == std::vector<double>{-1, 0, 1}) return signed_weights;
  if (weights == std::vector<double>{-1, 1}) return plus_minus_weights;
  refuse(given, "network.weights", "[0, 1], [-1, 0, 1] or [-1, 1]", "Choose one of those.");
}

/// Below `least` the network of least spread cannot synchronize.
std::int64_t read_total_weight(Settings& settings, std::size_t nodes, WeightSet weights, std::int64_t least) {
  constexpr std::string_view path = "network.total_weight";
  const auto total = static_cast<std::int64_t>(count_up_to(settings, path, nodes * (nodes - 1)));
  if (total % weights.step != 0) {
    refuse(settings.use(path), path, "even for the weights [-1, 1]",
           "Turning a link changes it by 2, so take the next even number.");
  }
  if (total < least) {
    refuse(settings.use(path), path, fmt::format("at least {} for this network", least),
           "Raise it: below that, the least spread belongs to networks that cannot synchronize.");
  }
  return total;
}

LoadedNetwork with_step(Network network, DesignStep step) {
  return {.network = std::move(network), .design = {std::move(step)}};
}

LoadedNetwork generate_pruned(Settings& settings, std::uint64_t seed) {
  const std::size_t nodes = read_searched_nodes(settings, most_pruned_nodes);
  const auto links = static_cast<std::size_t>(read_total_weight(
      settings, nodes, zero_one_weights, least_synchronizing_weight(nodes, zero_one_weights)));
  std::vector<Link> removed = pruning_order(nodes, settings.count("network.seed", seed));
  removed.resize(nodes * (nodes - 1) - links);
  std::vector<LinkChange> changes(removed.size());
  std::ranges::transform(removed, changes.begin(),
                         [](const Link& link) { return LinkChange{link.source, link.target, 1, 0}; });
  return with_step(pruned_network(nodes, removed), {.name = "pruned", .changes = std::move(changes)});
}

LoadedNetwork generate_annealed(Settings& settings, std::uint64_t seed) {
  const std::size_t nodes = read_searched_nodes(settings, most_annealed_nodes);
  const WeightSet weights = read_weight_set(settings);
  const std::int64_t total =
      read_total_weight(settings, nodes, weights, least_synchronizing_weight(nodes, weights));
  const AnnealingEffort usual = default_effort(nodes);
  const AnnealingEffort effort{settings.count("network.moves", usual.moves),
                               settings.count("network.starts", usual.starts)};
  if (effort.moves * effort.starts > most_annealing_moves) {
    throw InputError(settings.place("network.moves"),
                     fmt::format("network.moves × network.starts is {}, and the limit is {}",
                                 effort.moves * effort.starts, most_annealing_moves),
                     "Lower one of them.");
  }
  constexpr std::string_view remedy = "Raise network.moves or network.starts.";
  std::optional<SearchResult> found =
      annealed_network(nodes, total, weights, effort, settings.count("network.seed", seed));
  if (!found)
    throw InputError(settings.place("network.generator"), "annealing met no network that can synchronize",
                     remedy);
  return with_step(
      std::move(found->network),
      {.name = "annealed",
       .note = found->has_least_spread
                   ? ""
                   : fmt::format("Annealing did not reach the least possible spread in {} of {}. {}",
                                 counted(effort.starts, "start"), counted(effort.moves, "move"), remedy),
       .succeeded = found->has_least_spread,
       .proven = found->has_least_spread,
       .examined = found->examined});
}

LoadedNetwork generate_exhaustive(Settings& settings) {
  const WeightSet weights = read_weight_set(settings);
  const std::size_t nodes = read_searched_nodes(settings, most_exhaustive_nodes(weights));
  SearchResult found = exhaustive_network(nodes, read_total_weight(settings, nodes, weights, 1), weights);
  return with_step(std::move(found.network), {.name = "exhaustive",
                                              .succeeded = found.has_least_spread,
                                              .proven = true,
                                              .examined = found.examined});
}

}  // namespace

std::optional<LoadedNetwork> generate_designed(Settings& settings, std::uint64_t seed) {
  const std::string& name = settings.text("network.generator");
  if (name == "pruned") return generate_pruned(settings, seed);
  if (name == "annealed") return generate_annealed(settings, seed);
  if (name == "exhaustive") return generate_exhaustive(settings);
  if (name == "minimal_spread") {
    const std::size_t nodes = settings.count("network.nodes");
    return LoadedNetwork{
        minimal_spread_network(nodes, read_total_weight(settings, nodes, zero_one_weights, 1))};
  }
  if (name == "grown_optimal") {
    const std::size_t nodes = settings.count("network.nodes");
    const std::size_t inputs = count_up_to(settings, "network.k", nodes);
    limit_links(settings, static_cast<double>(inputs * (nodes - 1)));
    return LoadedNetwork{grown_optimal_network(nodes, inputs, settings.count("network.seed", seed))};
  }
  return std::nullopt;
}

}  // namespace syncscape
