#include "app/cli/commands.hpp"

#include <cmath>
#include <sstream>

#include "app/cli/progress_bar.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {

TEST_CASE("msf takes single arguments and a grid") {
  const ScratchFolder folder;
  const Report report({"msf", write_file("m.toml", "unit.equations = 'x(t+1) = 4*x*(1 - x)'"), "--at", "-1",
                       "--at", "1e-1-2e-1i", "--real", "0:3:2", "--imag", "-1:1:3"});
  REQUIRE(report.size("0/msf/values") == 8);
  CHECK(report.text("0/msf/values/1/a") == "[0.1,-0.2]");
  CHECK(report.text("0/msf/values/3/a") == "[3.0,-1.0]");
  for (int k = 0; k < 8; ++k) {
    const std::string value = "0/msf/values/" + std::to_string(k);
    const double distance = std::hypot(1 - report.number(value + "/a/0"), report.number(value + "/a/1"));
    CHECK_THAT(report.number(value + "/exponent"), WithinAbs(std::log(2 * distance), 3e-4));
  }
  CHECK_THAT(report.number("0/msf/stable_intervals/0/1"), WithinAbs(1.5, 1e-3));
  CHECK(report.text("0/msf/best/exponent") == "null");
  CHECK_THAT(call({"msf", "m.toml"}).out, mentions("stable for") && mentions("Λ(a)"));
}

TEST_CASE("network takes a generator, a file or a sweep") {
  const ScratchFolder folder;
  const Report ring({"network", "ring", "--set", "network.nodes=3", "--set", "network.directed=true"});
  CHECK_THAT(ring.number("0/network/eigenvalues/1/1"), WithinAbs(std::sqrt(0.75), 1e-14));
  CHECK(ring.text("0/network/can_synchronize") == "true");
  const Outcome sinks = call({"network", write_file("links", "1 4\n2 4\n3 4\n")});
  CHECK_THAT(sinks.out, mentions("3 groups of nodes receive no input"));
  CHECK_THAT(sinks.errors, mentions("warning: Each link was taken"));
  const Report sweep(
      {"network", "random", "--set", "network={nodes=9, links=12}", "--set", "sweep.seed=[1, 2, 1]"});
  CHECK(sweep.text("0/network") != sweep.text("1/network"));
  CHECK(sweep.text("0/network") == sweep.text("2/network"));
}

TEST_CASE("network saves what it made, and keeps an earlier file") {
  const ScratchFolder folder;
  write_file("n.graphml", "earlier");
  const Report made(
      {"network", "random", "--set", "network={nodes=9, links=9, directed=true}", "-o", "n.graphml"});
  CHECK(Report({"network", "n.graphml"}).text("0/network") == made.text("0/network"));
  CHECK(read_file("n.1.graphml") == "earlier");
  CHECK_THAT(call({"network", "n.graphml", "-o", "n.xlsx"}).errors, mentions(".csv, .mtx or .graphml"));
  CHECK_THAT(call({"network", "ring", "--set", "sweep.network.nodes=[3, 4]", "-o", "n.csv"}).errors,
             mentions("several networks"));
  CHECK(files_here() == Words{"n.1.graphml", "n.graphml"});
}

TEST_CASE("A transform can mend a network, and the original is reported too") {
  const ScratchFolder folder;
  write_file("links", "1 4\n2 4\n3 4\n");
  CHECK_THAT(Report({"network", "links"}).text("0/notes"), mentions("They are {1}, {2}, {3}."));
  const Report mended(
      {"network", "links", "--set", "network.transform=['reverse', {name='normalize_inputs'}]"});
  CHECK(mended.text("0/network/can_synchronize") == "true");
  CHECK(mended.text("0/network/before/can_synchronize") == "false");
  CHECK(mended.text("0/network/labels/3") == "4");
  CHECK_THAT(call({"network", "links", "--set", "network.transform=revers"}).errors, mentions("'reverse'?"));
  CHECK_THAT(call({"network", "links", "--set", "network.transform=largest_component"}).errors,
             mentions(R"(connection = "weak")"));
  CHECK_THAT(call({"network", "hubs", "--set", "network.outputs=[1, -3]"}).out,
             mentions("the eigenvalue -2, whose real part is negative"));
}

TEST_CASE("Every standard generator can be named with only its size") {
  const Words designed{"hubs",   "combination", "grown_optimal", "minimal_spread",
                       "pruned", "annealed",    "exhaustive"};
  for (const std::string& name : choices_of(find_key("network.generator", {}))) {
    if (std::ranges::count(designed, name) > 0) continue;
    CAPTURE(name);
    const Report report({"network", name, "--set", "network.nodes=16", "--set", "network.links=30"});
    CHECK(report.number("0/network/nodes") == 16);
    CHECK((report.text("0/notes").find("network.links (--set network.links=30) has no effect") ==
           std::string::npos) == (name == "random"));
  }
}

TEST_CASE("Hubs and combinations have the weights that they are given") {
  const auto matrix_of = [](const std::string& keys) {
    return dense(point_of("[network]\n" + keys, Needs::network).network->network);
  };
  CHECK(matrix_of("generator = 'hubs'\noutputs = [2, -0.5]\nnodes = 3") ==
        DenseMatrix{{0, -0.5, 0}, {2, 0, 0}, {2, -0.5, 0}});
  const std::string sum =
      "generator = 'combination'\nparts.a.matrix = [[0, 0], [3, 0]]\nparts.b.generator = 'path'\n";
  CHECK(matrix_of(sum + "parts.b.nodes = 2\ncoefficients.b = -0.5") == DenseMatrix{{0, -0.5}, {2.5, 0}});
  CHECK_THROWS_WITH(matrix_of(sum + "parts.b.nodes = 3"), mentions("'b' has 3 nodes, but 'a' has 2"));
  CHECK_THROWS_WITH(matrix_of(sum + "parts.b.nodes = 2\ncoefficients.c = 1"), mentions("unknown key 'c'"));

  const ScratchFolder folder;
  const Report sweep({"network", write_file("s.toml", "[network]\n" + sum + "parts.b.nodes = 2"), "--set",
                      "sweep.network.coefficients.a=[0, 2]"});
  CHECK(sweep.number("0/network/total_weight") == 2);
  CHECK(sweep.number("1/network/total_weight") == 8);
}

TEST_CASE("A printed model, saved as a file, gives the built-in model's result") {
  const ScratchFolder folder;
  CHECK_THAT(call({"models"}).out, mentions("rossler") && mentions("lorenz"));
  write_file("mine.toml", call({"models", "lorenz"}).out);
  const Words quick{"time.duration=2", "measure.averaging_time=20",
                    "sweep.unit.model=['lorenz', 'mine.toml']"};
  const Report report = run_scenario(example("ring"), quick);
  CHECK(report.text("0/measured") == report.text("1/measured"));
}

TEST_CASE("The summary sets measured beside predicted") {
  const ScratchFolder folder;
  write_file("s.toml", example("map_chain"));
  const Outcome single = call({"run", "s.toml"});
  CHECK_THAT(single.out, mentions("measured") && mentions("-0.693147") && mentions("0.5 < ε < 1.5") &&
                             mentions("Saved s.h5"));
  CHECK(single.errors.empty());
  const Outcome sweep = call({"run", "s.toml", "--set", "sweep.coupling.strength=[0.25, 1]"});
  CHECK_THAT(sweep.out, mentions("0.405465") && mentions("Point 1: Synchrony is superstable"));
}

TEST_CASE("Progress is shown with the time remaining, and only on a terminal") {
  CHECK(progress_line(0.25, 30) == "[#######                       ]  25%  about 1 min 30 s left");
  std::ostringstream stream;
  const Console pipe{stream, stream, false};
  const Console terminal{stream, stream, true};
  CHECK_FALSE(ProgressBar(pipe).report());
  CHECK(ProgressBar(terminal).report());
}

TEST_CASE("The manual names every key") {
  const std::string manual =
      read_file(SYNCSCAPE_SOURCE "/docs/scenario.md") + read_file(SYNCSCAPE_SOURCE "/docs/networks.md");
  for (const Key& key : scenario_keys()) {
    CAPTURE(key.path);
    CHECK(manual.find("`" + std::string(key.path) + "`") != std::string::npos);
  }
}

TEST_CASE("A noisy survey does not hide the lower threshold") {
  const Report report({"msf", "rossler", "--set", "measure={averaging_time=1000, msf_limit=8}", "--set",
                       "sweep.seed=[1, 2, 3, 4]"});
  for (const std::string point : {"0", "1", "2", "3"}) {
    CHECK_THAT(report.number(point + "/msf/stable_intervals/0/0"),
               WithinAbs(0.186, 4 * report.number(point + "/msf/stable_intervals_se/0/0")));
  }
}

TEST_CASE("A sweep never undoes a --set") {
  const ScratchFolder folder;
  write_file("s.toml",
             "unit.model = 'logistic'\nmeasure.averaging_time = 500\nsweep.unit.parameters.r = [3.9, 4]");
  // At r = 2.5 the fixed point has the slope 2 − r.
  const Report fixed({"lyapunov", "s.toml", "--set", "unit.parameters={r=2.5}"});
  CHECK(fixed.size() == 1);
  CHECK_THAT(fixed.number("0/lyapunov/exponents/0"), WithinAbs(std::log(0.5), 1e-9));
  CHECK_THAT(
      call({"network", "ring", "--set", "sweep.network=[{nodes=3}, {nodes=4}]", "--set", "network.nodes=5"})
          .errors,
      mentions("the sweep of network sets this too"));
}

TEST_CASE("Every command finds what a model file in another folder names") {
  const ScratchFolder folder;
  write_file("in/n.csv", "source,target\na,b\nb,c\n");
  write_file("in/r.csv", "4\n3.9\n3.8\n");
  write_file("in/m.toml", R"(unit.equations = "x(t+1) = r*(1 - x)*x"
    unit.parameters.r = { file = "r.csv" }
    network.file = "n.csv"
    measure.averaging_time = 100)");
  write_file("in/s.toml", "unit.model = 'm.toml'\ncoupling.strength = 0.5");
  CHECK(Report({"network", "in/s.toml"}).number("0/network/nodes") == 3);
  CHECK(call({"msf", "in/s.toml", "--plot", "f.svg"}).status == 0);
}

}  // namespace syncscape
