// Turning links from +1 to −1 so that a network synchronizes better. Every weight must be 1 at the start.
#pragma once

#include <cstdint>
#include <optional>

#include "networks/network.hpp"

namespace syncscape {

/// The course of one of the algorithms.
struct Turning {
  std::vector<Link> order;
  bool both_ways = false;  ///< each entry stands for an edge
  std::size_t kept = 0;    ///< the result has the first so many turned
};

/// With the first `steps` of the order turned.
Network with_turned_links(Network network, const Turning& turning, std::size_t steps);

/// Which of a node's inputs are turned, if the floor does not allow all that come from nodes treated earlier.
enum class Senders : std::uint8_t {
  earliest,  ///< the paper's rule
  spaced,    ///< evenly spaced from the earliest to the latest
};

/// Nodes are treated in the order of their in-degree among the untreated ones, with ties at random. Each
/// turns its links to untreated nodes, unless the target's full in-degree would fall below `least_degree`.
Turning turn_directed(const Network& network, double least_degree, Senders senders, std::uint64_t seed);

inline constexpr std::size_t most_stable_nodes = 2000;

struct StableTurning {
  Turning turning;  ///< empty if no candidate is safe and lowers σ
  double least_degree;
};

/// The least σ that is found, among floors and senders, while min Re λ_i keeps the share `margin` of its
/// value. Nothing if the network cannot synchronize to begin with.
std::optional<StableTurning> turn_directed_stably(const Network& network, double margin, std::uint64_t seed);

// The two rules of SI 6 need a symmetric network, and keep it so.

/// Edges are turned in falling order of the product of their ends' degrees, unless one of those would fall
/// below `least_degree`.
Turning turn_by_degree(const Network& network, double least_degree);

inline constexpr std::size_t most_eigenvector_nodes = 3000;
inline constexpr std::size_t most_eigenvector_links = 100'000;

/// The edge that lowers λ_n most, to first order, is turned until the share `fraction` of them are, or
/// synchrony is lost. Of that sequence, the original included, the network with λ_2 > 0 and the least λ_n /
/// λ_2 is kept.
Turning turn_by_eigenvector(const Network& network, double fraction);

}  // namespace syncscape
