// Standard networks, with weight 1 on every link unless weights are given. The callers check the ranges given
// here.
#pragma once

#include <cstdint>
#include <span>

#include "networks/network.hpp"

namespace syncscape {

Network complete_network(std::size_t nodes);

/// Node i sends to the `reach` nodes after it.
Network ring_network(std::size_t nodes, std::size_t reach, bool directed);

/// Filled level by level from node 0. One child gives a path, and n − 1 a star.
Network tree_network(std::size_t nodes, std::size_t children, bool directed);

/// The last axis counts fastest. Directed links point up each axis.
Network lattice_network(std::span<const std::size_t> shape, bool periodic, bool directed);

/// `pairs` different pairs of nodes, ordered if directed, each choice as likely as any other.
Network random_network(std::size_t nodes, std::size_t pairs, bool directed, std::uint64_t seed);

/// Watts and Strogatz, Nature 393, 440 (1998): a ring with 2 reach < n, whose links each take a new far end
/// with probability `rewire`.
Network small_world_network(std::size_t nodes, std::size_t reach, double rewire, bool directed,
                            std::uint64_t seed);

/// Barabási and Albert, Science 286, 509 (1999), grown from a clique of attach + 1 ≤ n nodes.
/// Directed links run from the older node to the newer.
Network preferential_network(std::size_t nodes, std::size_t attach, bool directed, std::uint64_t seed);

/// A_ij = b_j, where b is `outputs` followed by zeros. Every λ_i is Σ b_j, and L is diagonalizable unless
/// that is 0.
Network hub_network(std::size_t nodes, std::span<const double> outputs);

struct WeightedPart {
  const Network* network;
  double coefficient;
};

/// Σ c_k A_k, over at least one network. All have the same number of nodes.
Network combined_network(std::span<const WeightedPart> parts);

/// P(k) ∝ k^−gamma for 1 ≤ least ≤ k ≤ most < n.
struct DegreeLaw {
  double gamma;
  std::size_t least;
  std::size_t most;
};

double mean_degree(const DegreeLaw& law);

/// The configuration model, with self-loops and repeated links erased. If directed, the out-degrees are the
/// in-degrees in random order.
Network scale_free_network(std::size_t nodes, const DegreeLaw& law, bool directed, std::uint64_t seed);

}  // namespace syncscape
