#include "networks/design/negative_links.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "networks/design/link_changes.hpp"
#include "networks/generators/generators.hpp"
#include "tests/catch.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

Network outcome_of(const Network& network, const Turning& turning) {
  return with_turned_links(network, turning, turning.kept);
}

double in_degree_of(const Network& network, Node node) {
  return std::accumulate(network.weights_of(node).begin(), network.weights_of(node).end(), 0.0);
}

/// The eigenvector of λ_n, by powers of L, which needs λ_n to be the greatest in size.
std::vector<double> top_vector_by_powers(const Network& network) {
  const std::vector<Link> links = list_links(network);
  std::vector<double> vector(network.nodes());
  std::iota(vector.begin(), vector.end(), 1);
  for (int power = 0; power < 600; ++power) {
    std::vector<double> next(vector.size());
    for (const auto& [source, target, weight] : links)
      next[target] += weight * (vector[target] - vector[source]);
    const double length = std::sqrt(std::inner_product(next.begin(), next.end(), next.begin(), 0.0));
    std::ranges::transform(next, vector.begin(), [&](double entry) { return entry / length; });
  }
  return vector;
}

}  // namespace

TEST_CASE("The directed rule cuts in-degrees down to the mean and no further") {
  // The hub of a star of 10 has 9 inputs and the mean is 1.8, so three can be turned.
  const Network star = tree_network(10, 9, false);
  const DegreeCounts counts = count_degrees(outcome_of(star, turn_directed(star, 1.8, Senders::earliest, 1)));
  CHECK(counts.in == std::map<double, std::size_t>{{1, 9}, {3, 1}});
  CHECK(counts.out == std::map<double, std::size_t>{{-1, 3}, {1, 6}, {9, 1}});

  const Network network = scale_free_network(300, {2.6, 5, 299}, false, 1);
  const double mean = mean_input(network);
  const Network turned = outcome_of(network, turn_directed(network, mean, Senders::earliest, 1));
  CHECK(std::ranges::all_of(list_links(turned), [&](const Link& link) {
    const double back = link_weight(turned, link.target, link.source);
    const double degree = in_degree_of(turned, link.target);
    if (link.weight == -1) return back == 1 && degree >= mean;
    // One end was treated first, and must have been refused.
    return back == -1 || std::min(degree, in_degree_of(turned, link.source)) - 2 < mean;
  }));
  CHECK(figures_of(turned).spread < 0.6 * figures_of(network).spread);
}

TEST_CASE("The directed rule chooses nodes by their degree among the untreated") {
  // What is left of a tree always has a leaf, so with no floor each node but the last turns exactly one link.
  const Network tree = preferential_network(200, 1, false, 1);
  std::vector<int> turned(200);
  for (const Link& link : turn_directed(tree, -200, Senders::earliest, 1).order) ++turned[link.source];
  CHECK(std::ranges::count(turned, 1) == 199);
}

TEST_CASE("keep_stable lowers the spread and keeps its margin, where the paper's rule loses synchrony") {
  std::size_t lost = 0;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Network network = scale_free_network(120, {2.1, 3, 119}, false, seed);
    const Synchronizability plain =
        figures_of(outcome_of(network, turn_directed(network, mean_input(network), Senders::earliest, seed)));
    lost += plain.can_synchronize ? 0 : 1;
    for (const double margin : {0.5, 0.98}) {
      CAPTURE(seed, margin);
      const Network stable =
          outcome_of(network, turn_directed_stably(network, margin, seed).value_or(StableTurning{}).turning);
      CHECK(spectrum_of(stable).eigenvalues.front().real() >=
            margin * spectrum_of(network).eigenvalues.front().real());
      CHECK(figures_of(stable).spread <= (margin == 0.5 ? 0.7 : 1) * figures_of(network).spread);
    }
  }
  CHECK(lost > 0);
  CHECK_FALSE(turn_directed_stably(random_network(10, 3, false, 1), 0.5, 1));
}

TEST_CASE("The degree rule turns the edges between hubs first") {
  // Three hubs in a triangle have degrees 8, 7 and 6. With a floor of 4 the weakest can lose only one edge.
  std::vector<Link> edges{{1, 2}, {0, 2}, {0, 1}};
  for (const Node hub : {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2})
    edges.push_back({hub, static_cast<Node>(edges.size())});
  const Network network = connect(edges.size(), edges, false);
  const Network turned = outcome_of(network, turn_by_degree(network, 4));
  CHECK(is_symmetric(turned));
  CHECK(changed_links(network, turned).size() == 4);
  CHECK(link_weight(turned, 0, 1) == -1);
  CHECK(link_weight(turned, 0, 2) == -1);
}

TEST_CASE("The eigenvector rule takes the steepest edge, and keeps the best network of its sequence") {
  const std::size_t nodes = GENERATE(30U, 80U);
  const Network network = scale_free_network(nodes, {2.4, 4, nodes - 1}, false, 2);
  const Turning turning = turn_by_eigenvector(network, 0.2);
  REQUIRE(turning.kept > 0);
  const double kept_ratio = figures_of(outcome_of(network, turning)).eigenratio;
  for (std::size_t step = 0; step <= turning.order.size(); ++step) {
    CAPTURE(nodes, step);
    const Network candidate = with_turned_links(network, turning, step);
    const Synchronizability figures = figures_of(candidate);
    CHECK((!figures.can_synchronize || kept_ratio <= figures.eigenratio * (1 + 1e-8)));
    if (step == turning.order.size()) CHECK((step == network.links() / 10 || !figures.can_synchronize));
    if (step >= 5) continue;
    const std::vector<double> top = top_vector_by_powers(candidate);
    const auto gain = [&](const Link& edge) {
      return edge.weight * std::abs(top[edge.source] - top[edge.target]);
    };
    CHECK_THAT(gain(turning.order[step]),
               WithinRel(gain(std::ranges::max(list_links(candidate), {}, gain)), 1e-6));
  }
}

}  // namespace syncscape
