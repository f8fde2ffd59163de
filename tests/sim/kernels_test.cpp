// Each kernel, on each instruction set and in each layout, against a plain loop.
#include <cmath>
#include <numeric>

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

/// Every seventh node has many more inputs than the others.
Network with_hubs(std::size_t nodes) {
  std::vector<Link> links = list_links(signed_network(nodes, nodes, 5));
  for (Node hub = 3; hub < nodes; hub += 7) {
    for (Node source = hub % 5; source < nodes; source += 6 + hub / 10) links.push_back({source, hub, 0.3});
  }
  return make_network(nodes, links);
}

double plain_size(const Layout& layout, const Buffer& values, std::size_t component, std::size_t lane) {
  double size = 0;
  for (std::size_t node = 0; node < layout.nodes; ++node)
    size = std::max(size, std::abs(values[layout.index(component, node, lane)]));
  return size;
}

}  // namespace

TEST_CASE("The vector field is the plain double sum") {
  const Model model = parse_model({{"x' = p*y - x*t; y' = x*y"}, {"p"}, {{"x", {"y"}}, {"y", {"sin(x)*p"}}}});
  for (const Network& network :
       {signed_network(3, 4, 1), signed_network(37, 900, 2), signed_network(301, 900, 3),
        random_network(301, 900, true, 4), nearly_complete(9), nearly_complete(21), with_hubs(301)}) {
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
    NodeSums sums;
    LaneValues size;
    kernels().sum_nodes(layout, state.data(), 0, sums);
    kernels().largest(layout, state.data(), size);
    for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
      double sum = 0;
      double squares = 0;
      for (std::size_t node = 0; node < layout.nodes; ++node) {
        const double difference = state[layout.index(0, node, lane)] - state[lane];
        sum += difference;
        squares += difference * difference;
      }
      CHECK_THAT(sums.sum[lane], WithinAbs(sum, 1e-12));
      CHECK_THAT(sums.squares[lane], WithinAbs(squares, 1e-11));
      CHECK(size[lane] == std::max(plain_size(layout, state, 0, lane), plain_size(layout, state, 1, lane)));
    }
    state[layout.index(1, layout.nodes - 1, layout.lanes - 1)] = infinity;
    kernels().largest(layout, state.data(), size);
    for (std::size_t lane = 0; lane < layout.lanes; ++lane)
      CHECK(std::isnan(size[lane]) == (lane == layout.lanes - 1));
  });
}

TEST_CASE("Steps are judged as by the plain loops") {
  const double peak = GENERATE(1.0, 1e6);
  for_each_layout(2, GENERATE(1, 5, 8, 43), [&](const Layout& layout) {
    const Buffer before = random_state(layout, 1);
    const Buffer after = random_state(layout, 2);
    const Buffer error = random_state(layout, 3);
    const StepValues step{before.data(), after.data(), error.data()};
    std::array<LaneValues, 2> peaks{};
    for (LaneValues& values : peaks) values.fill(peak);
    Buffer slack = layout.buffer();
    std::ranges::fill(slack, 0.01);
    StepError judged;
    kernels().judge_step(
        layout, step, {.relative = 0.5, .differences = 1e9, .peaks = peaks, .slack = slack.data()}, judged);
    for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
      const auto largest = [&](const Buffer& values, std::size_t k) {
        return plain_size(layout, values, k, lane);
      };
      double worst = 0;
      for (std::size_t k = 0; k < 2; ++k) {
        for (std::size_t node = 0; node < layout.nodes; ++node) {
          const std::size_t i = layout.index(k, node, lane);
          const double own = std::max(std::abs(before[i]), std::abs(after[i]));
          const double scale =
              std::min(largest(after, k) + peak / 16, own + std::pow(64 * own, 2) / (peak / 16));
          worst = std::max(worst, (std::abs(error[i]) - 0.01) / (0.5 * scale));
        }
        CHECK(peaks[k][lane] == std::max(peak, largest(before, k)));
      }
      CHECK_THAT(judged.ratio[lane], WithinRel(worst, 1e-14));
      CHECK(judged.size[lane] == std::max(largest(after, 0), largest(after, 1)));
    }
  });
}

TEST_CASE("A tangent's step is judged and recentred as by the plain loops") {
  for_each_layout(2, GENERATE(1, 5, 8, 43), [&](const Layout& layout) {
    const Buffer before = random_state(layout, 1);
    const Buffer after = random_state(layout, 2);
    const Buffer error = random_state(layout, 3);
    const std::array weights{3.0, 2.0};
    const std::array shares{1.0, 0.01};
    const std::size_t root = layout.nodes > 1 ? 4 : SIZE_MAX;
    const TangentRules rules{layout, layout.lanes, root, 1e-6, weights, shares, 1, 100};
    TangentLanes lanes;
    lanes.size.fill(4);
    lanes.wanted_step.fill(0.4);
    const TangentAttempt attempt = kernels().begin_tangents(rules, lanes);
    CHECK(attempt.parts == 4);
    CHECK(attempt.lanes == first_lanes(layout.lanes));
    Buffer kept = before;
    Buffer recentred = after;
    const TangentAttempt next = kernels().review_part(
        rules, {kept.data(), before.data(), recentred.data(), error.data(), attempt, true, false}, lanes);
    // The errors are so large that the attempt ends, and the next has parts about a fifth as long.
    CHECK(!next.keeps_after);
    CHECK(next.parts == 32);
    for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
      const auto largest = [&](const Buffer& values, std::size_t k) {
        return plain_size(layout, values, k, lane);
      };
      const double size = std::max(3 * largest(recentred, 0), 2 * largest(recentred, 1));
      const double first = std::max(3 * largest(error, 0), 2 * largest(error, 1)) / std::max(size, 4.0);
      const double second = largest(error, 1) / std::max({largest(recentred, 1), largest(before, 1), 0.02});
      CHECK_THAT(lanes.worst_ratio[lane], WithinRel(1e6 * std::max(first, second), 1e-14));
      CHECK(lanes.trial_size[lane] == size);
      double misplaced = 0;
      for (std::size_t k = 0; k < 2 * layout.nodes; ++k) {
        const std::size_t i = layout.index(k % 2, k / 2, lane);
        const double origin = root < layout.nodes ? after[layout.index(k % 2, root, lane)] : 0;
        misplaced += std::abs(recentred[i] - (after[i] - origin));
      }
      CHECK(misplaced == 0);
    }
  });
}

TEST_CASE("Elementwise kernels are the plain loops") {
  for_each_layout(2, 11, [](const Layout& layout) {
    const Buffer a = random_state(layout, 1);
    const Buffer b = random_state(layout, 2);
    LaneValues scale{};
    std::iota(scale.begin(), scale.end(), 2);
    scale.repeat(layout.lanes);
    Buffer sum = a;
    Buffer mixed = a;
    kernels().add_scaled(scale, b.data(), layout.size(), sum.data());
    constexpr LaneSet even_lanes = 0x55555555;
    kernels().copy_lanes(layout, even_lanes & first_lanes(layout.lanes), b.data(), mixed.data());
    double error = 0;
    for (std::size_t k = 0; k < 22 * layout.lanes; ++k) {
      const std::size_t lane = k / 22;
      const std::size_t i = layout.index(k % 2, k % 11, lane);
      error +=
          std::abs(sum[i] - (a[i] + scale[lane] * b[i])) + std::abs(mixed[i] - (lane % 2 == 0 ? b : a)[i]);
    }
    CHECK(error < 1e-10);
  });
}

TEST_CASE("A huge value whose error does not count hides no error of another") {
  const std::size_t nodes = GENERATE(1, 3);
  for_each_instruction_set([&] {
    const Layout layout{3, nodes, 1};
    Buffer before = layout.buffer();
    std::ranges::fill(before, 1);
    Buffer after = before;
    std::fill_n(&after[layout.stride()], nodes, 1e200);
    Buffer slack = layout.buffer();
    std::fill(&slack[layout.stride()], &slack[layout.size()], infinity);
    std::vector<LaneValues> peaks(layout.components, LaneValues{});
    StepError judged;
    kernels().judge_step(layout, {before.data(), after.data(), before.data()},
                         {.relative = 1e-6, .differences = 1e-3, .peaks = peaks, .slack = slack.data()},
                         judged);
    // The first component is wrong by its whole size.
    CHECK_THAT(judged.ratio[0], WithinRel(1e6, 1e-12));
  });
}

}  // namespace syncscape
