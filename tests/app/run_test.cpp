// Whole studies. The origin of the Rössler values is given in tests/validation.
#include "app/cli/commands.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

void check_agreement(const Report& report, double exponent) {
  CHECK_THAT(report.number("0/measured/exponent"), WithinAbs(exponent, 0.01));
  CHECK_THAT(report.number("0/predicted/exponent"), WithinAbs(exponent, 0.01));
  CHECK(report.text("0/verdict") == "agrees");
}

const std::string quick_rossler = R"(
  unit.model = "rossler"
  network = { generator = "random", nodes = 6, links = 20, directed = true }
  time.duration = 30
  measure = { averaging_time = 200, msf_limit = 8 }
)";

}  // namespace

TEST_CASE("A directed star converges at the predicted rate") {
  const ScratchFolder folder;
  const Report report = run_scenario(example("star"));
  check_agreement(report, -0.366);
  CHECK_THAT(report.number("0/measured/decay_slope"), WithinAbs(-0.366, 0.04));
  CHECK(report.number("0/measured/synchronized_fraction") == 1);
  // The thresholds of a, times d = 0.9; and K = 0.186 m.
  CHECK_THAT(report.number("0/predicted/stable_strengths/0/0"), WithinAbs(0.9 * 0.186, 0.015));
  CHECK_THAT(report.number("0/predicted/stable_strengths/0/1"), WithinAbs(0.9 * 4.614, 0.03));
  CHECK_THAT(report.number("0/predicted/cost"), WithinAbs(9 * 0.186, 0.15));
  CHECK(report.size("0/notes") == 0);
}

TEST_CASE("A directed path has the same exponent, and its slower slope is explained") {
  const ScratchFolder folder;
  const Report report = run_scenario(example("path"));
  check_agreement(report, -0.366);
  CHECK_THAT(report.number("0/measured/decay_slope"), WithinAbs(-0.18, 0.03));
  CHECK_THAT(report.text("0/notes"), mentions("Jordan block of size 9"));
}

TEST_CASE("Complex eigenvalues, and a chain of maps, converge at the predicted rate") {
  const ScratchFolder folder;
  check_agreement(run_scenario(example("ring")), -0.173);
  check_agreement(run_scenario(example("map_chain")), -0.693);
}

TEST_CASE("Above the upper threshold both sides say unstable") {
  const ScratchFolder folder;
  const Report report = run_scenario(example("star"), {"coupling.strength=5.4"});
  check_agreement(report, 0.046);
  CHECK(report.text("0/predicted/stable") == "false");
  CHECK(report.number("0/measured/synchronized_fraction") == 0);
}

TEST_CASE("A brain network synchronizes through y, and never through x") {
  const std::string path = published_network("Norm_G_DTI.txt");
  if (path.empty()) return;
  const ScratchFolder folder;
  const std::string scenario = "unit.model = 'rossler'\ncoupling.strength = 5\nnetwork.file = '" + path + "'";
  check_agreement(run_scenario(scenario, {"coupling.signal=y"}), -0.099);
  const Report through_x = run_scenario(scenario);
  CHECK(through_x.text("0/predicted/stable_strengths") == "[]");
  CHECK_THAT(through_x.text("0/notes"), mentions("No strength is stable"));
}

TEST_CASE("Every example runs, and none disagrees with theory") {
  const ScratchFolder folder;
  for (const std::string& name : file_names(example_scenarios())) {
    const Report report = run_scenario(example(name));
    for (std::size_t point = 0; point < report.size(); ++point) {
      CAPTURE(name, point, report.text(std::to_string(point) + "/notes"));
      const std::string verdict = report.text(std::to_string(point) + "/verdict");
      const bool leaves_linear_range =
          name == "bubbling" || name == "fragile_chain" || name == "phase_locking";
      CHECK((verdict == "agrees" || (leaves_linear_range && verdict == "inconclusive")));
    }
  }
}

TEST_CASE("A point of a sweep equals that point alone, on any threads") {
  const ScratchFolder folder;
  write_file("sweep.toml", "runs = 3" + quick_rossler + R"([sweep]
    "unit.parameters.c" = [9, 5.7]
    coupling.strength = { from = 0.1, to = 1.1, count = 11 })");
  const Report one_thread({"run", "sweep.toml", "--threads", "1"});
  CHECK(Report({"run", "sweep.toml", "--threads", "5"}).text("") == one_thread.text(""));
  REQUIRE(one_thread.size() == 22);
  CHECK(one_thread.text("13/settings") == R"({"coupling.strength":0.3,"unit.parameters.c":5.7})");
  const Report alone(
      {"run", "sweep.toml", "--set", "coupling.strength=.3", "--set", "unit.parameters.c=5.7"});
  REQUIRE(alone.size() == 1);
  for (const std::string object : {"/measured", "/predicted"})
    CHECK(alone.text("0" + object) == one_thread.text("13" + object));
}

TEST_CASE("A run that diverges is counted and explained, and leaves the rest of its sweep as it was") {
  const ScratchFolder folder;
  const std::string scenario =
      "runs = 2" + quick_rossler + "time.method = " + GENERATE("'dopri5'", "'dop853'", "'taylor'", "'rk4'");
  const Report with = run_scenario(scenario, {"sweep.coupling.strength=[0.5, -5, 1]"});
  const Report without({"run", "s.toml", "--set", "sweep.coupling.strength=[0.5, 1]"});
  CHECK(with.number("1/measured/diverged") == 2);
  CHECK(with.text("1/measured/error") == "null");
  CHECK_THAT(with.text("1/notes"), mentions("2 of 2 runs diverged"));
  CHECK(with.text("0") == without.text("0"));
  CHECK(with.text("2") == without.text("1"));
}

TEST_CASE("What is switched off is null, and the verdict says why") {
  const ScratchFolder folder;
  const Report unpredicted = run_scenario(quick_rossler, {"coupling.strength=1", "measure.prediction=false"});
  CHECK(unpredicted.text("0/verdict") == "no prediction");
  CHECK(unpredicted.text("0/network/eigenvalues") == "null");
  CHECK(unpredicted.text("0/predicted/stable") == "null");
  CHECK_THAT(unpredicted.text("0/notes"), mentions("measure.prediction"));
  const Report unmeasured = run_scenario(quick_rossler, {"coupling.strength=1", "measure.exponent=false"});
  CHECK(unmeasured.text("0/verdict") == "inconclusive");
  CHECK(unmeasured.text("0/measured/exponent") == "null");
}

TEST_CASE("A model file gives defaults, and paths are relative to the scenario") {
  const ScratchFolder folder;
  write_file("study/unit.toml",
             "[unit]\nequations = \"x' = -p*x - q*x\"\nparameters = { p = 1, q = 2 }\n"
             "[coupling]\nsignal = { x = '5*x' }\n[measure]\naveraging_time = 50\nmsf_limit = 1");
  write_file("study/links.csv", "source,target\na,b\na,c");
  write_file("study/s.toml",
             "unit = { model = 'unit.toml', parameters.q = 0.5 }\nnetwork.file = 'links.csv'\n"
             "coupling = { strength = 2, signal = 'all' }");
  check_agreement(Report({"run", "study/s.toml"}), -1.5 - 3);
  check_agreement(Report({"run", "study/s.toml", "--set", "coupling.normalize=false"}), -1.5 - 2);
}

}  // namespace syncscape
