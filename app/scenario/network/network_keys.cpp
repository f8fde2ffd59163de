// The keys under [network].
#include "app/scenario/keys.hpp"

namespace syncscape {

std::span<const Key> network_keys() {
  using enum KeyKind;
  static constexpr std::array keys{
      one_of(
          "network.generator", "",
          "complete ring path star tree lattice random small_world preferential scale_free hubs combination "
          "grown_optimal minimal_spread pruned annealed exhaustive"),
      Key{"network.file", text},
      Key{"network.matrix", compound},
      Key{"network.nodes", count, "", 2, most_nodes},
      Key{"network.directed", flag},
      Key{"network.seed", count, "", 0, 0x1p63},
      Key{"network.reach", count, "", 1, most_nodes},
      Key{"network.children", count, "2", 1, most_nodes},
      Key{"network.shape", compound},
      Key{"network.periodic", flag, "false"},
      Key{"network.links", count, "", 0, most_links},
      Key{"network.rewire", number, "0.1", 0, 1},
      Key{"network.attach", count, "2", 1, most_nodes},
      Key{"network.gamma", number, "3", 0, 100},
      Key{"network.min_degree", count, "2", 1, most_nodes},
      Key{"network.max_degree", count, "", 1, most_nodes},
      Key{"network.outputs", compound},
      Key{"network.k", count, "", 1, most_nodes},
      Key{"network.total_weight", count, "", 1, most_links},
      Key{"network.weights", compound, "[0, 1]"},
      Key{"network.moves", count, "", 1, 1e7},
      Key{"network.starts", count, "", 1, 1000},
      Key{"network.parts", by_name},
      Key{"network.coefficients", by_name, "{}"},
      one_of("network.format", "", "edges matrix adjacency_list"),
      Key{"network.header", flag},
      Key{"network.source", compound},
      Key{"network.target", compound},
      one_of("network.rows", "", "target source"),
      Key{"network.weight", compound},
      Key{"network.variable", text},
      Key{"network.transform", compound},
  };
  return keys;
}

}  // namespace syncscape
