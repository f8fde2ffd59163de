// The method for stiff tangents, and the choice between it and dopri5.
#include <cmath>
#include <complex>

#include "networks/generators/generators.hpp"
#include "sim/exponents/orbit_batch.hpp"
#include "sim/exponents/tangent_set.hpp"
#include "sim/exponents/transverse_exponent.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/sim/unit_fixtures.hpp"

namespace syncscape {
namespace {

using Pair = std::array<std::complex<double>, 2>;

struct LinearStep {
  Pair after;
  Pair error;
};

LinearStep stiff_step(const std::function<Pair(const Pair&, double)>& rates, const Pair& before,
                      double step) {
  const Tableau& tableau = stiff_tableau();
  std::vector<Pair> stages;
  const auto weighed = [&](Pair sum, const Tableau::Row& weights) {
    for (std::size_t k = 0; k < stages.size(); ++k) {
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += step * weights[k] * stages[k][i];
    }
    return sum;
  };
  for (std::size_t stage = 0; stage < tableau.end_stage; ++stage)
    stages.push_back(rates(weighed(before, tableau.weights[stage]), step * tableau.fractions[stage]));
  return {weighed(before, tableau.weights.back()), weighed({}, tableau.errors[0])};
}

}  // namespace

TEST_CASE("The stiff method has order 5 on linear equations, and its estimate order 4") {
  // y'' = (cos² t − sin t) y has the solution e^(sin t).
  constexpr double start = 0.4;
  const auto rates = [](const Pair& v, double since) {
    const double t = start + since;
    return Pair{v[1], (std::cos(t) * std::cos(t) - std::sin(t)) * v[0]};
  };
  const auto exact = [](double t) {
    return Pair{std::exp(std::sin(t)), std::cos(t) * std::exp(std::sin(t))};
  };
  const auto errors = [&](double step) {
    const LinearStep found = stiff_step(rates, exact(start), step);
    return std::array{std::abs(found.after[1] - exact(start + step)[1]), std::abs(found.error[1])};
  };
  CHECK_THAT(std::log2(errors(0.04)[0] / errors(0.02)[0]), WithinAbs(6, 0.2));
  CHECK_THAT(std::log2(errors(0.04)[1] / errors(0.02)[1]), WithinAbs(5, 0.2));
}

TEST_CASE("The stiff method damps out to its reach, and does not underrate its error there") {
  for (int tenths = 5; tenths <= 10 * stiff_tableau().stable_reach; ++tenths) {
    for (const double height : {0.0, tenths >= 10 && tenths <= 115 ? 1.0 : 0.0}) {
      const std::complex<double> z(-0.1 * tenths, height);
      CAPTURE(z);
      const LinearStep found = stiff_step([&](const Pair& v, double) { return Pair{z * v[0]}; }, {1}, 1);
      CHECK(std::abs(found.after[0]) < 0.7);
      CHECK(std::abs(found.error[0]) > std::abs(found.after[0] - std::exp(z)));
    }
  }
}

TEST_CASE("Only strongly coupled tangents take the stiff method") {
  const Unit unit =
      point_of("unit.model = 'rossler'\nnetwork.matrix = [[0, 1], [1, 0]]\ncoupling.strength = 1")
          .orbit_unit();
  const Linearization linearization(*unit.model);
  const std::array systems{TangentSystem{TangentForm::real_mode, nullptr, SIZE_MAX, {0, 1, 200}}};
  const Averaging averaging;
  OrbitBatch orbit(std::array{OrbitSubject{&unit, averaging}}, linearization, {}, averaging.time);
  while (orbit.aim(0, 0)) orbit.attempt();
  CHECK(choose_methods({unit, linearization, systems, averaging, 1}, orbit[0]) ==
        TangentMethods{TangentMethod::plain, TangentMethod::plain, TangentMethod::stiff});
}

TEST_CASE("Networks that share an orbit get their closed forms, with the bits that they have alone") {
  // With the signal "all", Λ(a) = Λ(0) − a, and Λ(0) = 0 on a limit cycle.
  const Unit unit = point_of(
                        "unit.equations = \"x' = x - 5*y - x*(x^2 + y^2); y' = y + 5*x - y*(x^2 + y^2)\"\n"
                        "network.matrix = [[0, 1], [1, 0]]\ncoupling = { strength = 1, signal = 'all' }")
                        .orbit_unit();
  const Network hub = make_network(3, std::vector<Link>{{0, 1, 1}, {0, 2, 500}});
  const Network ring = ring_network(4, 1, true);
  const Network large = complete_network(70);
  const Averaging averaging{.time = 500};
  const auto at = [&](const Network& network, double strength) {
    return CoupledNetwork{&unit, averaging, &network, strength};
  };
  const std::array networks{at(hub, 0.01), at(hub, 0.5),    at(hub, 1),
                            at(ring, 0.3), at(large, 0.01), at(large, 0.02)};
  const std::array expected{-0.01, -0.5, -1.0, -0.3, -0.7, -1.4};
  const std::vector<Exponent> together = transverse_exponents(networks);
  for (std::size_t k = 0; k < networks.size(); ++k) {
    CAPTURE(k);
    CHECK_THAT(together[k].value, WithinAbs(expected[k], 2e-3));
    CHECK(together[k].value == transverse_exponents(std::span(networks).subspan(k, 1))[0].value);
  }
}

TEST_CASE("A network with very uneven rows keeps its closed form") {
  // Links run only from later to earlier nodes, so the eigenvalues are the total inputs. Node 3 has the
  // least.
  constexpr Node nodes = 40;
  std::vector<Link> links;
  for (Node target = 0; target + 1 < nodes; ++target) {
    const Node inputs = target % 8 == 3 ? nodes - 1 - target : 1;
    const double total = target == 3 ? 0.4 : 1 + 0.1 * target;
    for (Node k = 1; k <= inputs; ++k) links.push_back({target + k, target, total / inputs});
  }
  const Exponent exponent = transverse_exponents(unit_from("x' = -0.1*x", {1}), make_network(nodes, links),
                                                 std::array{2.0}, {.time = 500})[0];
  CHECK_THAT(exponent.value, WithinAbs(-0.1 - 2 * 0.4, 1e-3));
}

}  // namespace syncscape
