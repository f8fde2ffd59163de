#include "networks/design/make_optimal.hpp"

#include <algorithm>
#include <bit>

#include "networks/design/least_spread_networks.hpp"
#include "networks/design/link_changes.hpp"
#include "networks/generators/generators.hpp"
#include "tests/catch.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

constexpr std::size_t no_way = 1000;

bool is_plainly_optimal(const DenseMatrix& weights) {
  double total = 0;
  for (const std::vector<double>& row : weights) {
    for (const double weight : row) total += weight;
  }
  return total > 0 && static_cast<std::size_t>(total) % (weights.size() - 1) == 0 &&
         characteristic_polynomial(weights) ==
             conjectured_polynomial(weights.size(), static_cast<std::size_t>(total));
}

/// Over all sets of links to remove, or of empty places to fill with −1.
std::size_t fewest_edits(const Network& network, Means means) {
  const DenseMatrix original = dense(network);
  std::vector<Link> places = list_links(complete_network(network.nodes()));
  std::erase_if(places, [&](const Link& at) {
    return (original[at.target][at.source] == 0) == (means == Means::removal);
  });
  std::size_t fewest = no_way;
  DenseMatrix edited = original;
  for (unsigned set = 0; set < 1U << places.size(); ++set) {
    if (static_cast<std::size_t>(std::popcount(set)) >= fewest) continue;
    for (std::size_t k = 0; k < places.size(); ++k) {
      const Link& at = places[k];
      edited[at.target][at.source] = (set >> k & 1U) == 0      ? original[at.target][at.source]
                                     : means == Means::removal ? 0
                                                               : -1;
    }
    if (is_plainly_optimal(edited)) fewest = std::popcount(set);
  }
  return fewest;
}

/// Over the factors 1/2, 2/3, 1, 3/2 and 2 on each node's inputs, in sixths.
std::size_t fewest_scaled(const Network& network) {
  constexpr std::array<double, 5> factors{6, 3, 4, 9, 12};
  std::size_t choices = 1;
  for (std::size_t node = 0; node < network.nodes(); ++node) choices *= factors.size();
  const DenseMatrix original = dense(network);
  std::size_t fewest = no_way;
  for (std::size_t choice = 0; choice < choices; ++choice) {
    DenseMatrix scaled = original;
    std::size_t changed = 0;
    for (std::size_t node = 0, rest = choice; node < network.nodes(); ++node, rest /= factors.size()) {
      for (double& weight : scaled[node]) weight *= factors[rest % factors.size()];
      changed += rest % factors.size() == 0 ? 0 : network.sources_of(node).size();
    }
    if (changed < fewest && is_plainly_optimal(scaled)) fewest = changed;
  }
  return fewest;
}

/// Checks that the result is optimal and that each change is of the kind asked for.
std::size_t count_changes(const Network& network, Means means) {
  const Optimized result = make_optimal(network, means, 1);
  if (!result.network) {
    CHECK_FALSE(result.obstacle.empty());
    return no_way;
  }
  CHECK(result.confirmed);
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
    const std::size_t fewest = fewest_edits(network, means);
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
    const std::size_t fewest = fewest_scaled(network);
    CHECK(count_changes(network, Means::weights) <= fewest);
    mended += fewest > 0 && fewest < no_way ? 1 : 0;
  }
  CHECK(mended >= 10);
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
