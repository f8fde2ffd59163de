// Each scenario of scenarios/figures/, by the command in its head but at a smaller size.
#include <cmath>
#include <complex>

#include "tests/app/drawing.hpp"

namespace syncscape {
namespace {

Drawing redraw(const std::string& name, const Words& overrides = {}) {
  const std::string path = SYNCSCAPE_SOURCE "/scenarios/figures/" + name + ".toml";
  const std::string scenario = read_file(path);
  const std::string command(trim(split(scenario, '\n').at(1).substr(1)));
  CHECK_THAT(read_file(SYNCSCAPE_SOURCE "/docs/figures.md"), mentions(command));
  // syncscape COMMAND SCENARIO --plot FIGURE OPTIONS...
  const std::vector<std::string_view> words = split(command, ' ');
  Words arguments{std::string(words.at(1)), path};
  arguments.insert(arguments.end(), words.begin() + 5, words.end());
  for (const std::string& assignment : overrides) arguments.insert(arguments.end(), {"--set", assignment});
  return Drawing(arguments);
}

const Words few_small_networks{"network.nodes=150", "sweep.network.gamma=[2.6, 5]",
                               "sweep.network.seed=[1, 2, 3]"};

}  // namespace

TEST_CASE("Figs. 1 and 3B show the changed links and the narrower spectrum") {
  const ScratchFolder folder;
  const Drawing optimal = redraw("fig1");
  CHECK(optimal.layer("removed").size() == 1);
  CHECK(optimal.layer("title \"negative").size() == 1);
  CHECK(optimal.layer("rescaled").size() == 3);
  for (const char panel : {'D', 'E', 'F'}) {
    for (const auto& row : optimal.layer("#d55e00", panel)) CHECK(row[1] == 2);
  }
  const Drawing negative = redraw("fig3b");
  CHECK(negative.layer("after").front()[0] > 0);
  CHECK(negative.layer("after").back()[0] < 0.8 * negative.layer("before").back()[0]);
}

TEST_CASE("Fig. 2 has annealed networks on the landscape") {
  const ScratchFolder folder;
  const Drawing figure = redraw("fig2", {"sweep.network.nodes=[6]", "sweep.network.total_weight=[12, 20]"});
  const double between_cusps = std::sqrt(2.0 * 3) / (5 * 2);
  CHECK_THAT(figure.layer("weights = [0, 1]")[0][1], WithinAbs(between_cusps, 1e-9));
  CHECK_THAT(figure.layer("weights = [-1, 1]")[0][1], WithinAbs(std::sqrt(2.0 * 8) / (5 * 2), 1e-9));
  for (const auto& row : figure.layer("σ_{min}")) CHECK((row[1] < 1e-9) == (std::fmod(row[0], 5) == 0));
  CHECK_THAT(figure.script, mentions("for ±1"));
  // Three nodes with m = 2 and 3.
  CHECK(figure.layer("boxxyerror", 'B')[1][4] == 0.5);
  CHECK(figure.layer("boxxyerror", 'C')[0][4] == 2);
}

TEST_CASE("Figs. 3C and S4C show that negative links help most where degrees differ most") {
  const ScratchFolder folder;
  const Drawing spread = redraw("fig3c", few_small_networks);
  const Drawing::Rows seeds = spread.layer("each seed");
  const Drawing::Rows means = spread.layer("mean ± SD");
  REQUIRE(seeds.size() == 6);
  CHECK_THAT(means[0][1], WithinRel((seeds[0][1] + seeds[1][1] + seeds[2][1]) / 3, 1e-8));
  CHECK(means[0][1] > means[1][1] + 10);
  const Report first({"network", std::string(SYNCSCAPE_SOURCE) + "/scenarios/figures/fig3c.toml", "--set",
                      "network.nodes=150", "--set", "network.gamma=2.6", "--set", "network.seed=1"});
  CHECK_THAT(seeds[0][1],
             WithinRel(100 * (1 - first.number("0/network/spread") / first.number("0/network/before/spread")),
                       1e-8));
  const Drawing ratio = redraw("figS4c", few_small_networks);
  CHECK(ratio.layer("_eigenvector")[0][1] > ratio.layer("_degree")[0][1]);
}

TEST_CASE("Figs. S1 and S2 show the paper's error function") {
  const ScratchFolder folder;
  const auto error_function = [](std::complex<double> a) { return std::abs((1.0 - a) / (2.0 * a - 1.0)); };
  const Drawing plane = redraw("figS1", {"sweep.network.coefficients.c1={from=0.13,to=0.53,count=5}",
                                         "sweep.network.coefficients.c2=[-0.1, 0, 0.1]"});
  CHECK(plane.layer("boxxyerror").size() == 9);  // the others are unstable
  for (const auto& cell : plane.layer("boxxyerror")) {
    CHECK_THAT(
        cell[4],
        WithinRel(error_function({1.5 * (cell[0] + cell[2]), std::sqrt(0.75) * (cell[1] + cell[3])}), 1e-6));
  }
  const Drawing axis =
      redraw("figS2", {"sweep.coupling.strength=[0.6, 0.9, 1.3]", "measure.averaging_time=500"});
  for (const auto& row : axis.layer("predicted")) CHECK_THAT(row[1], WithinRel(error_function(row[0]), 1e-6));
  CHECK_THAT(axis.layer("#d55e00", 'C')[0][1], WithinRel(2e-4, 1e-3));
}

TEST_CASE("Figs. S3, S4A and S4B show that hubs lose their in-degree") {
  const ScratchFolder folder;
  const Drawing directed = redraw("figS3", few_small_networks);
  CHECK(directed.layer("after").back()[0] < directed.layer("before").back()[0] / 2);
  CHECK(directed.layer("#d55e00", 'B').front()[0] < 0);
  const Drawing undirected = redraw("figS4ab", few_small_networks);
  CHECK(undirected.panels() >= 4);
  CHECK_THAT(undirected.script, !mentions("in-degree"));
  const Drawing ring({"network", "ring", "--set", "network.nodes=7", "--kind", "degrees"});
  CHECK(ring.layer("points") == Drawing::Rows{{2, 1, 1, 1}});
}

}  // namespace syncscape
