#include "networks/design/make_optimal.hpp"

#include <algorithm>
#include <cmath>

#include "networks/design/complement.hpp"
#include "networks/design/least_spread_networks.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/generators/generators.hpp"
#include "networks/transforms.hpp"
#include "tests/catch.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

/// Checks that the result is optimal and that each change is of the kind asked for.
std::size_t count_changes(const Network& network, Means means) {
  const Optimized result = make_optimal(network, means, 1);
  if (!result.network) {
    CHECK_FALSE(result.obstacle.empty());
    return no_way;
  }
  CHECK(result.confirmation == Confirmation::exact);
  CHECK(figures_of(*result.network).optimal == true);
  const std::vector<LinkChange> changes = changed_links(network, *result.network);
  CHECK(std::ranges::all_of(changes, [&](const LinkChange& change) {
    if (means == Means::weights) return change.before * change.after > 0;
    return means == Means::removal ? change.after == 0 : change.before == 0 && change.after == -1;
  }));
  return changes.size();
}

Network with_extra_links(const Network& network, const std::vector<Link>& extra) {
  std::vector<Link> links = list_links(network);
  links.insert(links.end(), extra.begin(), extra.end());
  return make_network(network.nodes(), links);
}

}  // namespace

TEST_CASE("Up to five nodes, make_optimal changes as few links as brute force") {
  const Means means = GENERATE(Means::removal, Means::negative);
  std::size_t mended = 0;
  for (std::uint64_t seed = 1; seed <= 90; ++seed) {
    const std::size_t nodes = 3 + seed % 3;
    const std::size_t links = nodes == 5 ? 9 + seed / 3 % 3 : 2 + seed / 3 % (nodes * (nodes - 1) - 1);
    Network network = random_network(nodes, links, true, seed);
    if (seed % 5 == 0) network.weights.back() = 2;
    CAPTURE(seed, means);
    const std::size_t fewest = fewest_edits(dense(network), means);
    CHECK(count_changes(network, means) == fewest);
    CHECK(make_optimal(network, means, 1).is_final);
    mended += fewest > 0 && fewest < no_way ? 1 : 0;
  }
  CHECK(mended >= 20);
}

TEST_CASE("Scaling inputs changes no more links than brute force over simple factors") {
  std::size_t mended = 0;
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    const std::size_t nodes = seed % 6 == 0 ? 5 : 3 + seed % 2;
    const Network network = random_network(nodes, nodes + seed / 2 % nodes, true, seed);
    CAPTURE(seed);
    const std::size_t fewest = fewest_scaled(dense(network), {6, 3, 4, 9, 12});
    CHECK(count_changes(network, Means::weights) <= fewest);
    mended += fewest > 0 && fewest < no_way ? 1 : 0;
  }
  CHECK(mended >= 10);
}

TEST_CASE("Scaling finds a factor that is no simple fraction") {
  // A cycle with weights a, b and c has a double eigenvalue if √c = √a ± √b, so 1, 49 and 64 or 36 will do.
  const Network cycle = make_network(3, std::vector<Link>{{0, 1, 1}, {1, 2, 49}, {2, 0, 7}});
  CHECK(count_changes(cycle, Means::weights) == 1);
  // By brute force, the factors 1/9 on node 0 and 2/9 on node 1 give the eigenvalue 1 four times.
  const Network fan = make_network(
      5, std::vector<Link>{{1, 0}, {2, 0}, {3, 0}, {2, 1}, {3, 1}, {4, 1}, {0, 2}, {0, 3}, {0, 4}});
  CHECK(count_changes(fan, Means::weights) <= 6);
}

TEST_CASE("A network with two links too many is mended in each of the three ways of Fig. 1") {
  const std::size_t nodes = GENERATE(9U, 400U);
  const Network network = with_extra_links(minimal_spread_network(nodes, 2 * (nodes - 1)), {{3, 5}, {4, 7}});
  CHECK(count_changes(network, Means::removal) == 2);
  CHECK(count_changes(network, Means::negative) == 2);
  CHECK(count_changes(network, Means::weights) == 6);
  const Network scaled = make_optimal(network, Means::weights, 1).network.value_or(network);
  CHECK_THAT(link_weight(scaled, 3, 5), WithinRel(2.0 / 3, 1e-15));
}

TEST_CASE("Removal finds the optimal network inside a large one") {
  // Each node of a preferential network has three earlier neighbours, so λ = 3 is within reach.
  const Network network = preferential_network(500, 3, false, 1);
  CHECK(count_changes(network, Means::removal) <= network.links() - std::size_t{3} * 499);
  CHECK(count_changes(ring_network(50, 1, false), Means::removal) <= 51);
}

TEST_CASE("make_optimal leaves an optimal network alone, however large") {
  constexpr std::size_t nodes = largest_exact_block + 10;
  CHECK(count_changes(complete_network(nodes), Means::removal) == 0);
  CHECK(count_changes(complement(tree_network(nodes, 1, true), 1), Means::removal) == 0);
  // Without one link, the complete network needs the other outputs of that node removed.
  CHECK(count_changes(minimal_spread_network(nodes, nodes * (nodes - 1) - 1), Means::removal) == nodes - 2);
}

TEST_CASE("Weights that are not short are confirmed only to within rounding") {
  const Network chain = make_network(3, std::vector<Link>{{0, 1, std::sqrt(2.0)}, {1, 2, std::sqrt(3.0)}});
  CHECK(make_optimal(chain, Means::weights, 1).confirmation == Confirmation::to_rounding);
  const Optimized scattered =
      make_optimal(complement(reversed(tree_network(12, 1, true)), std::sqrt(2.0)), Means::removal, 1);
  CHECK_THAT(scattered.obstacle, mentions("may be optimal already"));
}

TEST_CASE("make_optimal says why it cannot") {
  const auto obstacle = [](const Network& network, Means means) {
    const Optimized result = make_optimal(network, means, 1);
    CHECK_FALSE(result.network);
    return result.obstacle;
  };
  CHECK_THAT(obstacle(make_network(3, std::vector<Link>{{0, 2}, {1, 2}}), Means::removal),
             mentions("no node reaches all"));
  CHECK_THAT(obstacle(ring_network(6, 1, false), Means::weights), mentions("undirected"));
  CHECK_THAT(obstacle(make_network(3, std::vector<Link>{{0, 1}, {1, 2}, {2, 1}}), Means::weights),
             mentions("cycle"));
  CHECK_THAT(obstacle(ring_network(40, 2, false), Means::negative), mentions("could not try every"));
}

}  // namespace syncscape
