// Each kernel, on each instruction set and in each layout, against a plain loop.
#include <cmath>

#include "networks/generators/generators.hpp"
#include "sim/field/vector_field.hpp"
#include "support/random.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"

namespace syncscape {
namespace {

/// The padding is NaN, which must reach no result.
Buffer random_state(const Layout& layout, std::uint64_t seed) {
  Buffer state = layout.buffer();
  std::ranges::fill(state, not_a_number);
  for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
    RandomStream random(seed, Purpose::probe, lane);
    std::vector<double> values(layout.nodes * layout.components);
    for (double& value : values) value = random.normal();
    write_lane(layout, lane, values, state);
  }
  return state;
}

void for_each_layout(std::size_t components, std::size_t nodes,
                     const std::function<void(const Layout&)>& body) {
  for_each_instruction_set([&] {
    for (const std::size_t lanes : {1, 8, 16, 32}) {
      CAPTURE(kernels().name, nodes, lanes);
      body({components, nodes, lanes});
    }
  });
}

Network nearly_complete(std::size_t nodes) {
  std::vector<Link> links = list_links(complete_network(nodes));
  links.insert(links.end(), {{0, 5, -1}, {7, 2, -1}, {3, 4, 0.5}});
  return make_network(nodes, links);
}

}  // namespace

TEST_CASE("The vector field is the plain double sum") {
  const Model model = parse_model({{"x' = p*y - x*t; y' = x*y"}, {"p"}, {{"x", {"y"}}, {"y", {"sin(x)*p"}}}});
  for (const Network& network :
       {signed_network(3, 4, 1), signed_network(37, 900, 2), signed_network(301, 900, 3),
        random_network(301, 900, true, 4), nearly_complete(21)}) {
    const DenseMatrix links = dense(network);
    for_each_layout(2, network.nodes(), [&](const Layout& layout) {
      VectorField field(model, &network, layout);
      field.time().fill(0.5);
      for (std::size_t i = 0; i < max_lanes; ++i) {
        field.parameter(0)[i] = 1 + static_cast<double>(i % layout.lanes);
        field.strength()[i] = 1 / field.parameter(0)[i];
      }
      const Buffer state = random_state(layout, 1);
      Buffer rates = layout.buffer();
      field(state, rates);
      for (const std::size_t lane : {std::size_t{0}, layout.lanes - 1}) {
        const double p = 1 + static_cast<double>(lane);
        const auto x = [&](std::size_t node) { return state[layout.index(0, node, lane)]; };
        const auto y = [&](std::size_t node) { return state[layout.index(1, node, lane)]; };
        double error = 0;
        for (std::size_t i = 0; i < layout.nodes; ++i) {
          double first = p * y(i) - x(i) * 0.5;
          double second = x(i) * y(i);
          for (std::size_t j = 0; j < layout.nodes; ++j) {
            first += links[i][j] * (y(j) - y(i)) / p;
            second += links[i][j] * (std::sin(x(j)) - std::sin(x(i)));
          }
          error += std::abs(rates[layout.index(0, i, lane)] - first) +
                   std::abs(rates[layout.index(1, i, lane)] - second);
        }
        CHECK(error < 1e-11);
      }
    });
  }
}

TEST_CASE("Reductions over nodes are the plain loops") {
  for_each_layout(2, GENERATE(1, 5, 8, 43), [](const Layout& layout) {
    Buffer state = random_state(layout, 1);
    const Buffer error = random_state(layout, 2);
    NodeSums sums;
    LaneValues size;
    LaneValues ratio;
    Tolerance tolerance{.relative = 0.5};
    tolerance.absolute.fill(0.25);
    kernels().sum_nodes(layout, state.data(), 0, sums);
    kernels().judge_step(layout, state.data(), error.data(), tolerance, ratio, size);
    for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
      double sum = 0;
      double squares = 0;
      std::array<double, 2> sizes{};
      std::array<double, 2> errors{};
      for (std::size_t node = 0; node < layout.nodes; ++node) {
        const double difference = state[layout.index(0, node, lane)] - state[lane];
        sum += difference;
        squares += difference * difference;
        for (const int k : {0, 1}) {
          sizes[k] = std::max(sizes[k], std::abs(state[layout.index(k, node, lane)]));
          errors[k] = std::max(errors[k], std::abs(error[layout.index(k, node, lane)]));
        }
      }
      CHECK_THAT(sums.sum[lane], WithinAbs(sum, 1e-12));
      CHECK_THAT(sums.squares[lane], WithinAbs(squares, 1e-11));
      CHECK(size[lane] == std::max(sizes[0], sizes[1]));
      CHECK_THAT(
          ratio[lane],
          WithinRel(std::max(errors[0] / (0.25 + sizes[0] / 2), errors[1] / (0.25 + sizes[1] / 2)), 1e-15));
    }
    state[layout.index(1, layout.nodes - 1, layout.lanes - 1)] = infinity;
    kernels().largest(layout, state.data(), size);
    for (std::size_t lane = 0; lane < layout.lanes; ++lane)
      CHECK(std::isnan(size[lane]) == (lane == layout.lanes - 1));
  });
}

TEST_CASE("Elementwise kernels are the plain loops") {
  for_each_layout(2, 11, [](const Layout& layout) {
    const Buffer a = random_state(layout, 1);
    const Buffer b = random_state(layout, 2);
    LaneValues scale{};
    std::iota(scale.begin(), scale.end(), 2);
    scale.repeat(layout.lanes);
    Buffer combined = layout.buffer();
    Buffer interpolated = combined;
    Buffer recentred = a;
    kernels().combine({a.data(), &scale, 2, {a.data(), b.data()}, {3, -5}}, 0, layout.size(),
                      combined.data());
    kernels().interpolate({{scale}, a.data(), &scale, 1, {b.data()}}, layout.size(), interpolated.data());
    kernels().recentre(layout, 4, scale, recentred.data());
    double error = 0;
    for (std::size_t k = 0; k < 22 * layout.lanes; ++k) {
      const std::size_t lane = k / 22;
      const std::size_t i = layout.index(k % 2, k % 11, lane);
      error += std::abs(combined[i] - (a[i] + scale[lane] * (3 * a[i] - 5 * b[i]))) +
               std::abs(interpolated[i] - (a[i] + scale[lane] * scale[lane] * b[i])) +
               std::abs(recentred[i] - (a[i] - a[layout.index(k % 2, 4, lane)]) * scale[lane]);
    }
    CHECK(error < 1e-10);
  });
}

}  // namespace syncscape
