// What make_optimal is made of. An edit is a link that is added to the network, so a removal has weight
// −A_ij.
#pragma once

#include "networks/design/least_spread_networks.hpp"
#include "networks/design/make_optimal.hpp"
#include "networks/design/whole_matrix.hpp"

namespace syncscape {

/// The largest part that the constructions below hand to a search.
inline constexpr std::size_t largest_core = 10;

/// Searches among the edits of a small network with whole weights.
class EditSearch {
 public:
  /// A negative link has the weight −unit.
  EditSearch(const Network& network, Means means, double unit = 1);

  /// The number of sets of `count` edits.
  double choices(std::size_t count) const;
  /// The first optimal network among those sets.
  std::optional<Network> try_all(std::size_t count);
  /// Needs every edit to be −1, and an m that leaves a multiple of n − 1.
  std::optional<Network> try_annealing(std::size_t count, AnnealingEffort effort, std::uint64_t seed) const;

 private:
  bool extend(std::size_t first, std::size_t count);

  WholeMatrix matrix_;
  std::vector<Link> edits_;
};

/// Whether all λ_i are equal and positive.
bool is_optimal(const WholeMatrix& matrix);

// These need weights of 1. They make every λ_i equal to `eigenvalue` if they find a way.

/// A brief search, for at most largest_core nodes.
std::optional<Network> optimal_core(const Network& core, Means means, std::size_t eigenvalue,
                                    std::uint64_t seed);
std::optional<Network> construct_by_removal(const Network& network, std::size_t eigenvalue,
                                            std::uint64_t seed);
std::optional<Network> construct_by_negatives(const Network& network, std::size_t eigenvalue,
                                              std::uint64_t seed);

/// For any weights.
Optimized optimal_by_weights(const Network& network);

/// Appends the links of a part, whose node k is nodes[k] of the whole.
void append_links(const Network& part, std::span<const Node> nodes, std::vector<Link>& links);

}  // namespace syncscape
