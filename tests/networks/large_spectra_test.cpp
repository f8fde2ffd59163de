// The iterative solvers, against closed forms and, with their limit lowered, against LAPACK.
#include <cmath>
#include <numbers>
#include <numeric>

#include "networks/generators/generators.hpp"
#include "networks/spectra/arnoldi.hpp"
#include "networks/transforms.hpp"
#include "support/random.hpp"
#include "support/work_scope.hpp"
#include "tests/catch.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

Spectrum edges_of(const Network& network) {
  Spectrum spectrum = laplacian_spectrum(network, 0).value_or(Spectrum());
  REQUIRE(spectrum.partial);
  return spectrum;
}

Network directed_torus(std::size_t rows, std::size_t columns) {
  return lattice_network(std::array{rows, columns}, true, true);
}

Network with_shuffled_nodes(const Network& network) {
  std::vector<Node> order(network.nodes());
  std::iota(order.begin(), order.end(), 0);
  RandomStream random(1, Purpose::network);
  shuffle(order, random);
  std::vector<Link> links = list_links(network);
  for (Link& link : links) link = {order[link.source], order[link.target], link.weight};
  return make_network(network.nodes(), links);
}

/// Each weight is multiplied by 0.5 to 1.5, and this share of them is then made negative.
Network with_uneven_weights(Network network, double negative_share = 0) {
  RandomStream random(2, Purpose::network);
  for (double& weight : network.weights)
    weight *= (0.5 + random.uniform()) * (random.uniform() < negative_share ? -0.4 : 1);
  return network;
}

double distance_to_nearest(const ComplexValues& values, std::complex<double> place) {
  double least = infinity;
  for (const std::complex<double> value : values) least = std::min(least, std::abs(value - place));
  return least;
}

/// How far the place lies outside the outline.
double protrusion(const ComplexValues& outline, std::complex<double> place) {
  place.imag(std::abs(place.imag()));
  double farthest = std::max(outline.front().real() - place.real(), place.real() - outline.back().real());
  for (std::size_t k = 0; k + 1 < outline.size(); ++k) {
    const std::complex<double> side = outline[k + 1] - outline[k];
    farthest = std::max(farthest, (std::conj(side) * (place - outline[k])).imag() / std::abs(side));
  }
  return farthest;
}

void check_edges(const Spectrum& edges, const ComplexValues& all, double tolerance) {
  const auto [least, greatest] = std::ranges::minmax(all, {}, [](auto value) { return value.real(); });
  CHECK_THAT(edges.eigenvalues.front().real(), WithinAbs(least.real(), tolerance));
  CHECK_THAT(edges.eigenvalues.back().real(), WithinAbs(greatest.real(), tolerance));
  double stray = 0;
  for (const std::complex<double> value : edges.eigenvalues)
    stray = std::max(stray, distance_to_nearest(all, value));
  CHECK(stray <= 1e-7);
  double outside = 0;
  for (const std::complex<double> value : all) {
    const double beyond = protrusion(edges.outline, value);
    if (beyond > outside)
      outside = std::min(beyond, std::max(outside, distance_to_nearest(edges.eigenvalues, value)));
  }
  CHECK(outside <= 1e-7);
}

std::complex<double> ring_eigenvalue(std::size_t waves, std::size_t nodes) {
  return 1.0 -
         std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(waves) / static_cast<double>(nodes));
}

}  // namespace

TEST_CASE("Iteration finds LAPACK's edges of digraphs of many kinds, and outlines the rest") {
  const int kind = GENERATE(range(0, 8));
  const int weights = GENERATE(0, 1, 2);
  const std::uint64_t seed = 3 * kind + weights;
  CAPTURE(kind, weights);
  const std::array shapes{
      small_world_network(340, 2, 0.1, true, seed), small_world_network(320, 2, 0.01, true, seed),
      small_world_network(320, 4, 0.5, true, seed), random_network(390, 1170, true, seed),
      random_network(310, 6000, true, seed),        scale_free_network(320, {2.4, 2, 319}, true, seed),
      preferential_network(310, 2, false, seed),    directed_torus(5, 63)};
  Network network = largest_component(shapes.at(kind), Connection::strong);
  if (weights > 0) network = with_uneven_weights(network, weights == 2 ? 0.05 : 0);
  check_edges(edges_of(network), spectrum_of(network).eigenvalues, 1e-8);
}

TEST_CASE("Long directed rings and tori have their closed-form edges, however they are numbered") {
  const auto [rows, columns, reach] = GENERATE(
      table<std::size_t, std::size_t, std::size_t>({{1, 6000, 1}, {1, 5001, 3}, {61, 61, 1}, {3, 1500, 1}}));
  CAPTURE(rows, columns, reach);
  ComplexValues all;
  for (std::size_t k = 1; k < rows * columns; ++k) {
    all.push_back(ring_eigenvalue(k / columns, rows));
    for (std::size_t step = 1; step <= reach; ++step)
      all.back() += ring_eigenvalue(step * k % columns, columns);
  }
  const Network network = rows == 1 ? ring_network(columns, reach, true) : directed_torus(rows, columns);
  const Spectrum edges = spectrum_of(with_shuffled_nodes(network));
  REQUIRE(edges.partial);
  check_edges(edges, all, 1e-13);
  const auto height = [](const ComplexValues& values) {
    return std::ranges::max(values, {}, [](auto value) { return value.imag(); }).imag();
  };
  CHECK(height(edges.outline) < 1.1 * height(all));
}

TEST_CASE("The edges of a long directed ring with uneven weights solve its characteristic equation") {
  // With the weights w_i the equation is Σ ln(1 − λ / w_i) = 2πi k. The least real part has k = ±1, and on a
  // ring of even length the greatest is real. It is very ill-conditioned.
  const Network ring = with_uneven_weights(ring_network(5000, 1, true));
  const Spectrum edges = edges_of(with_shuffled_nodes(ring));
  const auto logarithm = [&](std::complex<double> value) {
    std::complex<double> sum = 0;
    for (const double weight : ring.weights) sum += std::log(1.0 - value / weight);
    return sum;
  };
  CHECK(std::abs(logarithm(edges.eigenvalues.front()) - std::complex(0.0, 2 * std::numbers::pi)) < 1e-9);
  CHECK(edges.eigenvalues.back().imag() == 0);
  CHECK(edges.eigenvalues.back().real() > 1.5);
  CHECK_THAT(logarithm(edges.eigenvalues.back()).real(), WithinAbs(0, 1e-7));
  CHECK(edges.uncertainty < 1e-9);
}

TEST_CASE("Crowded and ill-conditioned right edges equal LAPACK's") {
  const Network network =
      GENERATE(with_uneven_weights(ring_network(700, 2, true)), small_world_network(800, 2, 0.001, true, 2));
  const Spectrum edges = edges_of(network);
  CHECK_THAT(edges.eigenvalues.back().real(),
             WithinAbs(spectrum_of(network).eigenvalues.back().real(), 1e-7));
}

TEST_CASE("Long undirected rings and paths have their closed-form ends") {
  const bool closed = GENERATE(true, false);
  const double weight = GENERATE(1.0, -1e-9);
  constexpr std::size_t nodes = 6000;
  Network network = closed ? ring_network(nodes, 1, false) : tree_network(nodes, 1, false);
  network.weights.assign(network.links(), weight);
  const double angle = std::numbers::pi / static_cast<double>(closed ? nodes : 2 * nodes);
  const Spectrum ends = spectrum_of(network);
  REQUIRE(ends.eigenvalues.size() == 2);
  CHECK_THAT(ends.eigenvalues[weight > 0 ? 0 : 1].real(),
             WithinRel(4 * weight * std::pow(std::sin(angle), 2), 1e-8));
  CHECK_THAT(ends.eigenvalues[weight > 0 ? 1 : 0].real(),
             WithinRel(4 * weight * (closed ? 1 : std::pow(std::cos(angle), 2)), 1e-12));
  CHECK(ends.outline == ends.eigenvalues);
}

TEST_CASE("The unit of the weights changes no partial spectrum") {
  const bool directed = GENERATE(true, false);
  const double unit = GENERATE(std::numbers::pi * 1e-9, 1e9, 1e-100);
  const Network plain = largest_component(small_world_network(600, 2, 0.05, directed, 1), Connection::strong);
  Network scaled = plain;
  for (double& weight : scaled.weights) weight *= unit;
  const ComplexValues expected = edges_of(plain).eigenvalues;
  const ComplexValues found = edges_of(scaled).eigenvalues;
  CHECK(std::abs(found.front() / unit - expected.front()) < 1e-9);
  CHECK(std::abs(found.back() / unit - expected.back()) < 1e-8);
}

TEST_CASE("Several large components share one outline, and keep the zero of a second source") {
  std::vector<Link> links = list_links(ring_network(320, 1, true));
  const auto append = [&](const Network& part, Node first) {
    for (const Link& link : list_links(part))
      links.push_back({link.source + first, link.target + first, link.weight});
  };
  append(with_uneven_weights(random_network(320, 3000, true, 1)), 320);
  append(ring_network(310, 3, false), 640);
  const bool joined = GENERATE(true, false);
  links.push_back({0, 320});
  if (joined) links.push_back({400, 640});
  const Network network = make_network(950, links);
  const Spectrum edges = edges_of(network);
  check_edges(edges, spectrum_of(network).eigenvalues, 1e-9);
  CHECK(assess(network, edges).can_synchronize == joined);
}

TEST_CASE("An eigenvalue that was not found keeps an edge from being complete") {
  // One eigenvalue near −1/2 stands apart. The lower level also asks for the crowd of them up to 1/4.
  LaplacianBlock block = scaled_block(whole_block(random_network(400, 8000, true, 1)), 0.01);
  block.diagonal[0] = -0.5;
  block.rows_sum_to_zero = false;
  const LinearMap filter = [&](std::span<const double> vector, std::span<double> image) {
    multiply(block, vector, image);
    for (std::size_t row = 0; row < image.size(); ++row) image[row] = 2 * vector[row] - image[row];
  };
  const auto down_to = [&](double level) {
    return filtered_modes(block, {filter, [=](auto) { return level; }}, 40);
  };
  CHECK(down_to(2.3).complete);
  CHECK(least_real_part(down_to(1.75).modes) < -0.4);
  CHECK_FALSE(down_to(1.75).complete);
}

TEST_CASE("Eigenvalues near a place are those of LAPACK and of a ring") {
  const auto [network, target] =
      GENERATE(table<Network, std::complex<double>>({{preferential_network(500, 3, false, 1), 10},
                                                     {with_uneven_weights(directed_torus(20, 20)), {1, 1.5}},
                                                     {signed_network(400, 3000, 1), {2, -1}},
                                                     {signed_network(30, 100, 1), 0}}));
  ComplexValues all = spectrum_of(network).eigenvalues;
  std::ranges::sort(all, {}, [place = target](auto value) { return std::abs(value - place); });
  const ComplexValues near = eigenvalues_near(network, target, 3);
  REQUIRE(near.size() == 3);
  CHECK_THAT(std::abs(near[0] - target), WithinAbs(std::abs(all[0] - target), 1e-9));
  for (const std::complex<double> value : near) CHECK(distance_to_nearest(all, value) < 1e-9);
}

TEST_CASE("From inside a ring's spectrum the nearest eigenvalues lie on its circle") {
  const ComplexValues near = eigenvalues_near(ring_network(5000, 1, true), {1, 0.5}, 2);
  REQUIRE(near.size() == 2);
  CHECK(std::abs(std::pow(1.0 - near[0], 5000) - 1.0) < 1e-6);
  CHECK(std::abs(near[0] - std::complex(1.0, 1.0)) < 0.1);
}

TEST_CASE("The search for a large spectrum can be stopped") {
  const Network ring = ring_network(4000, 1, GENERATE(true, false));
  std::stop_source source;
  source.request_stop();
  const WorkConditions conditions{source.get_token()};
  const WorkScope scope(conditions);
  CHECK_THROWS_AS(laplacian_spectrum(ring), Stopped);
}

}  // namespace syncscape
