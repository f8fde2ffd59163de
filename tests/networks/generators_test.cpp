#include "networks/generators/generators.hpp"

#include <cmath>

#include "networks/components.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {

TEST_CASE("Links add up, self-loops drop out, and weights that cancel give exactly 0") {
  LinkTally tally;
  const Network network =
      make_network(3, std::vector<Link>{{0, 1, 0.1}, {0, 1, 0.2}, {2, 2, 5}, {1, 2, -0.3}}, &tally);
  CHECK(dense(network) == DenseMatrix{{0, 0, 0}, {0.1 + 0.2, 0, 0}, {0, -0.3, 0}});
  CHECK(tally.repeats == 1);
  CHECK(tally.self_loops == 1);
  CHECK(total_weight(network) == 0);
}

TEST_CASE("Directed trees point away from node 0, and a ring runs forwards") {
  CHECK(dense(tree_network(3, 1, true)) == DenseMatrix{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
  CHECK(dense(tree_network(4, 2, true)) ==
        DenseMatrix{{0, 0, 0, 0}, {1, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}});
  CHECK(dense(ring_network(3, 1, true)) == DenseMatrix{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}});
  CHECK(ring_network(2, 1, false) == complete_network(2));
  CHECK(ring_network(6, 3, false) == complete_network(6));
}

TEST_CASE("Random networks have the links that were asked for, and follow their seed") {
  const bool directed = GENERATE(false, true);
  const std::size_t each = directed ? 1 : 2;
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    for (const auto& [network, pairs] :
         {std::pair(random_network(20, 70, directed, seed), 70),
          std::pair(small_world_network(20, 3, 0.5, directed, seed), 60),
          std::pair(small_world_network(7, 3, 1, directed, seed), 21),
          std::pair(preferential_network(20, 3, directed, seed), 6 + 16 * 3)}) {
      CHECK(network.links() == each * pairs);
      CHECK(total_weight(network) == static_cast<double>(network.links()));
      CHECK(is_symmetric(network) != directed);
    }
  }
  CHECK(random_network(8, 56 / each, directed, 1) == complete_network(8));
  CHECK(small_world_network(20, 2, 0, directed, 1) == ring_network(20, 2, directed));
  CHECK(random_network(20, 70, directed, 1) == random_network(20, 70, directed, 1));
  CHECK(random_network(20, 70, directed, 1) != random_network(20, 70, directed, 2));
}

TEST_CASE("Degrees follow their power laws") {
  const auto share_of_degree = [](const Network& network, std::size_t degree) {
    double count = 0;
    for (std::size_t node = 0; node < network.nodes(); ++node)
      count += network.sources_of(node).size() == degree ? 1 : 0;
    return count / static_cast<double>(network.nodes());
  };
  // Σ_{k≥2} k^−3 = ζ(3) − 1, and for preferential attachment P(k) = 2m(m + 1) / (k(k + 1)(k + 2)).
  const Network configured = scale_free_network(20000, {3, 2, 19999}, GENERATE(false, true), 1);
  const Network grown = preferential_network(20000, 2, false, 1);
  for (const int k : {2, 3, 5}) {
    CHECK_THAT(share_of_degree(configured, k), WithinAbs(std::pow(k, -3) / 0.2020569, 0.012));
    CHECK_THAT(share_of_degree(grown, k), WithinAbs(12.0 / (k * (k + 1) * (k + 2)), 0.012));
  }
}

TEST_CASE("Components come in the order of their links") {
  const Components components =
      strong_components(make_network(5, std::vector<Link>{{4, 3}, {3, 4}, {3, 1}, {1, 0}, {0, 2}, {2, 0}}));
  REQUIRE(components.list.size() == 3);
  CHECK(components.list[0].nodes == std::vector<Node>{3, 4});
  CHECK(components.list[2].nodes == std::vector<Node>{0, 2});
  CHECK(components.list[2].depth == 3);
  CHECK(components.list[0].is_source);
  CHECK_FALSE(components.list[1].is_source);
  CHECK(strong_components(tree_network(200000, 1, true)).list.back().depth == 200000);
}

}  // namespace syncscape
