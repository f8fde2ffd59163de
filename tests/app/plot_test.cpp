#include <cmath>
#include <complex>
#include <cstdlib>
#include <filesystem>

#include "app/figures/gnuplot_program.hpp"
#include "app/figures/gnuplot_script.hpp"
#include "app/store/hdf5_result.hpp"
#include "tests/app/drawing.hpp"

namespace syncscape {
namespace {

/// Λ(a) = ln 2 + ln|1 − a|, and a = ε.
const std::string drawn_maps = R"(
  unit.model = "doubling"
  coupling.strength = 0.75
  network.matrix = [[0, 0.5], [0.5, 0]]
  coupling.normalize = false
  time.duration = 60
  measure.averaging_time = 200
)";

Words run_drawn(const Words& more) {
  Words arguments{"run", write_file("s.toml", drawn_maps)};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return arguments;
}

double doubling_exponent(std::complex<double> a) { return std::log(2 * std::abs(1.0 - a)); }

}  // namespace

TEST_CASE("A run is drawn with its predicted slope, in each format, and earlier figures are kept") {
  const ScratchFolder folder;
  const Drawing figure(run_drawn({}));
  const std::vector<double> errors = Hdf5Result("s.h5").numbers("error");
  CHECK_THAT(figure.layer("measured")[5][1], WithinRel(errors[5], 1e-9));
  const Drawing::Rows slope = figure.layer("predicted slope");
  CHECK_THAT(figure.script, mentions("predicted Λ = −0.693"));
  CHECK_THAT(std::log(slope[1][1] / slope[0][1]) / (slope[1][0] - slope[0][0]),
             WithinAbs(-std::log(2), 1e-6));
  CHECK_THAT(figure.script, mentions("set logscale y") && mentions("time t"));
  // The kept script draws the same figure again.
  const std::string image = read_file("f.svg");
  std::filesystem::remove("f.svg");
  plot::run_gnuplot("load 'f.gp'; unset output; set print '-'; print 1\n");
  CHECK(read_file("f.svg") == image);

  for (const auto& [name, start] :
       {std::pair("f.PNG", "\x89PNG"), std::pair("f.pdf", "%PDF"), std::pair("f.svg", "<?xml")}) {
    CHECK(call({"plot", "s.h5", "-o", name}).status == 0);
    CHECK(read_file(name).starts_with(start));
  }
  CHECK(files_here() == Words{"f.1.svg", "f.PNG", "f.gp", "f.gp.dat", "f.pdf", "f.svg", "s.h5", "s.toml"});
  CHECK(Report(run_drawn({"--plot", "json.svg"})).size() == 1);
}

TEST_CASE("A sweep is drawn as points on a curve, and one of two keys as maps") {
  const ScratchFolder folder;
  const Drawing curve(run_drawn({"--set", "sweep.coupling.strength=[1.2, 0.3, 1, 0.6]"}));
  const Drawing::Rows measured = curve.layer("measured");
  REQUIRE(measured.size() == 4);
  CHECK(measured[0][0] == 0.3);
  CHECK_THAT(measured[3][1], WithinAbs(doubling_exponent(1.2), 1e-6));
  CHECK_THAT(curve.layer("predicted")[1][1], WithinAbs(doubling_exponent(0.6), 1e-6));
  CHECK(curve.layer("pointtype 11")[0][0] == 1);  // superstable, so marked at the edge

  const Drawing maps(run_drawn({"--set", "sweep.coupling.strength=[0.2, 0.4, 0.6, 0.8]", "--set",
                                "sweep.unit.parameters.mu=[0.1, 0.2]"}));
  CHECK(maps.panels() == 2);
  const Drawing::Rows cells = maps.layer("boxxyerror", 'B');
  REQUIRE(cells.size() == 8);
  CHECK_THAT(cells[5], Catch::Matchers::Approx(std::vector{0.3, 0.15, 0.5, 0.25, doubling_exponent(0.4)}));
  CHECK_THAT(maps.layer("edge of stability")[0][0], WithinAbs(0.5, 0.02));
  const Drawing slice(
      {"plot", "s.h5", "--axes", "unit.parameters.mu", "--point", "7", "--quantity", "exponent,sync_time"});
  CHECK(slice.panels() == 2);
  CHECK_THAT(slice.script, mentions("ε = 0.8") && mentions("parameter mu"));
  CHECK_THAT(slice.layer("measured")[1][1], WithinAbs(doubling_exponent(0.8), 1e-6));
}

TEST_CASE("The stability function is drawn with its zero contour and the network's modes") {
  const ScratchFolder folder;
  const Drawing axis({"msf", "doubling", "--set", "measure.averaging_time=200"});
  CHECK(axis.layer("lines").back()[0] > 1.5);
  for (const auto& row : axis.layer("lines")) {
    if (row[0] != 1) REQUIRE_THAT(row[1], WithinAbs(doubling_exponent(row[0]), 1e-6));
  }
  const Words ring{"msf", write_file("s.toml", drawn_maps), "--set",
                   "network.matrix=[[0,1,0],[0,0,1],[1,0,0]]"};
  for (const Words& grid : {Words{}, Words{"--real", "0:2:41", "--imag", "0:1:21"}}) {
    Words arguments = ring;
    arguments.insert(arguments.end(), grid.begin(), grid.end());
    const Drawing plane(arguments);
    double lowest = 0;
    for (const auto& row : plane.layer("Λ = 0")) {
      REQUIRE_THAT(std::hypot(row[0] - 1, row[1]), WithinAbs(0.5, 0.003));
      lowest = std::min(lowest, row[1]);
    }
    CHECK_THAT(lowest, WithinAbs(-0.5, 0.003));
    CHECK_THAT(plane.layer("ε̄λ_i")[1][0], WithinAbs(0.75 * 1.5, 1e-9));
    CHECK_THAT(plane.layer("ε̄λ_i")[1][1], WithinAbs(0.75 * std::sqrt(0.75), 1e-9));
  }
}

TEST_CASE("Long series are thinned without losing their peaks") {
  const ScratchFolder folder;
  const Drawing figure(run_drawn(
      {"--set", "output.states=true", "--set", "time.duration=50000", "--set", "coupling.strength=0.2"}));
  CHECK(figure.panels() == 3);
  const Drawing::Rows errors = figure.layer("measured");
  CHECK(errors.size() < 2100);
  CHECK(errors.back()[0] == 50000);
  const Hdf5Result result("s.h5");
  CHECK_THAT(std::ranges::max(errors, {}, [](const auto& row) { return row[1]; })[1],
             WithinRel(std::ranges::max(result.numbers("error")), 1e-9));
  CHECK(figure.layer("image").size() < 2500);
  const Drawing::Rows part =
      Drawing({"plot", "s.h5", "--kind", "trajectories", "--time", "10:12"}).layer("node 1");
  REQUIRE(part.size() == 3);
  CHECK_THAT(part[0][1], WithinRel(result.numbers("state")[21], 1e-9));
}

TEST_CASE("Zeros, missing values and diverged runs are drawn") {
  const ScratchFolder folder;
  CHECK(Drawing(run_drawn({"--set", "initial.spread=0"})).layer("exactly 0")[0][0] == 0);
  const Drawing diverged({"run", "s.toml", "--set", "unit.model=logistic", "--set", "coupling.strength=3",
                          "--set", "output.states=true"});
  CHECK(diverged.layer("diverged")[0] == diverged.layer("measured").back());
  CHECK(diverged.layer("diverged")[0][1] < 1e6);
  CHECK(std::abs(diverged.layer("node 0").back()[1]) < 100);
  const Drawing empty(run_drawn({"--set", "sweep.coupling.strength=[0.1, 0.2]", "--quantity", "sync_time"}));
  CHECK_THAT(empty.script, mentions("no values"));
}

TEST_CASE("Users' text stays text in a figure and its script") {
  const ScratchFolder folder;
  const std::string awkward = "''a\"`echo b`@c\\\n1 #%s\\";
  CHECK(plot::run_gnuplot("set print '-'; print " + plot::gnuplot_string(awkward) + "\n") == awkward + "\n");

  write_file("`touch a`%s_1.csv", "source,target\n`touch b`,\"x_1^{2}\"\"<&\"\n");
  write_file("s.toml", R"(
    unit.model = "logistic"
    coupling.strength = 0.4
    measure.averaging_time = 50
    output.states = true
    sweep.network.file = ["`touch a`%s_1.csv", "./`touch a`%s_1.csv"])");
  const std::string name = "|touch c`touch d`";
  REQUIRE(call({"run", "s.toml", "--plot", name + ".svg", "--script", "--kind", "sweep,trajectories,graph"})
              .status == 0);
  CHECK_THAT(read_file(name + ".svg"), mentions(">`touch a`%s_1.csv<") && mentions("x_1^{2}\"&lt;&amp;"));
  const Words before = files_here();
  CHECK(before.size() == 6);
  plot::run_gnuplot(read_file(name + ".gp") + "set print '-'; print 1\n");
  CHECK(files_here() == before);
}

TEST_CASE("A predicted value without a neighbour is drawn as a ring") {
  const ScratchFolder folder;
  // Only the middle strength is stable, and so has a predicted error.
  const Drawing figure(run_drawn({"--set", "sweep.coupling.strength=[0.1, 0.75, 2]", "--set",
                                  "unit.parameters.mu={mean=0.1, std=1e-5}", "--quantity", "error"}));
  const Drawing::Rows rings = figure.layer("pointtype 6");
  REQUIRE(rings.size() == 1);
  CHECK(rings[0][0] == 0.75);
  CHECK_THAT(rings[0][1], WithinRel(0.5e-5, 1e-3));
}

TEST_CASE("An earlier script still finds its own data") {
  const ScratchFolder folder;
  const auto draw = [](const std::string& nodes) {
    return call({"network", "ring", "--set", "network.nodes=" + nodes, "--plot", "f.svg", "--script"}).status;
  };
  REQUIRE(draw("3") + draw("9") == 0);
  plot::run_gnuplot("load 'f.1.gp'; unset output; set print '-'; print 1\n");
  CHECK(read_file("f.svg") == read_file("f.1.svg"));
}

TEST_CASE("No label ends a section of XML") {
  const ScratchFolder folder;
  write_file("n.csv", "source,target\na]]>,b\n");
  REQUIRE(call({"network", "n.csv", "--plot", "f.svg", "--kind", "graph"}).status == 0);
  CHECK_THAT(read_file("f.svg"), mentions("a]]") && !mentions("a]]>"));
}

TEST_CASE("A figure that cannot be drawn is refused before the study") {
  const ScratchFolder folder;
  for (const auto& [options, message] : std::vector<std::pair<Words, std::string>>{
           {{"--plot", "f.jpg"}, ".png, .svg or .pdf"},
           {{"--plot", "absent/f.svg"}, "cannot write"},
           {{"--script"}, "--plot"},
           {{"--plot", "f.svg", "-o", "./f.svg", "--overwrite"}, "would replace the result"},
           {{"--plot", "f.svg", "--kind", "spectum"}, "Did you mean 'spectrum'"},
           {{"--plot", "f.svg", "--kind", "map"}, "two swept keys"},
           {{"--plot", "f.svg", "--kind", "spacetime"}, "output.states=true"},
           {{"--plot", "f.svg", "--quantity", "exponnet"}, "Did you mean 'exponent'"},
           {{"--plot", "f.svg", "--axes", "seed"}, "not swept"},
           {{"--plot", "f.svg", "--point", "1"}, "1 point"},
           {{"--plot", "f.svg", "--run", "1"}, "1 run"},
           {{"--plot", "f.svg", "--variable", "q"}, "no such variable"},
           {{"--plot", "f.svg", "--time", "5:1"}, "FROM:TO"}}) {
    const Outcome outcome = call(run_drawn(options));
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.errors, mentions(message));
  }
  const char* current = std::getenv("PATH");
  const std::string path = current != nullptr ? current : "";
  setenv("PATH", std::filesystem::current_path().c_str(), 1);
  const Outcome outcome = call(run_drawn({"--plot", "f.png"}));
  setenv("PATH", path.c_str(), 1);
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, mentions("apt install gnuplot-nox"));
  CHECK(files_here() == Words{"s.toml"});
}

}  // namespace syncscape
