#include <fmt/core.h>

#include <filesystem>

#include "app/store/hdf5_result.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const std::string decaying_pair = R"(unit.equations = "x' = -x"
  coupling = { strength = 1, signal = "all", normalize = false }
  network = { generator = "complete", nodes = 2 }
  initial.state = [[1], [-1]]
  time = { duration = 1, sample = 0.5 }
  measure = { exponent = false, prediction = false }
)";

}  // namespace

TEST_CASE("A sweep that is done in several parts keeps each point in its place") {
  const ScratchFolder folder;
  const Report report = run_scenario(decaying_pair, {"sweep.coupling.strength={from=0, to=2, count=2500}"});
  const Hdf5Result result("s.h5");
  const std::vector<double> strengths = result.numbers("sweep_coupling_strength");
  const std::vector<double> errors = result.numbers("error");
  REQUIRE(report.size() == 2500);
  for (std::size_t point = 0; point < 2500; point += 7) {
    CHECK_THAT(strengths[point], WithinAbs(2 * static_cast<double>(point) / 2499, 1e-9));
    CHECK_THAT(errors[3 * point + 2], WithinAbs(std::exp(-1 - 2 * strengths[point]), 1e-8));
    CHECK(report.number(fmt::format("{}/measured/final_error", point)) == errors[3 * point + 2]);
  }
}

TEST_CASE("The measured thresholds of a Rossler ring are within 5% of the predicted ones") {
  const ScratchFolder folder;
  write_file("s.toml", R"(unit.model = "rossler"
    coupling.strength = 1
    network = { generator = "ring", nodes = 6 }
    measure = { stable_strengths = true, msf_limit = 20 })");
  const Report report({"run", "s.toml"});
  REQUIRE(report.size("0/measured/stable_strengths") == 1);
  // The eigenvalues run from 1 to 4 and d = 2; the unit is stable for 0.186 < a < 4.614.
  for (const auto& [end, published] : {std::pair("0", 2 * 0.186), std::pair("1", 2 * 4.614 / 4)}) {
    const double measured = report.number(fmt::format("0/measured/stable_strengths/0/{}", end));
    CHECK_THAT(measured,
               WithinRel(report.number(fmt::format("0/predicted/stable_strengths/0/{}", end)), 0.05));
    CHECK_THAT(measured, WithinRel(published, 0.05));
  }
}

TEST_CASE("Thresholds are measured without any theory") {
  const ScratchFolder folder;
  // ln 2 + ln|1 − a| < 0 for 0.5 < a < 1.5, and here a = 5ε/4.
  const Report report = run_scenario(R"(unit.model = "doubling"
    coupling.strength = 1
    network = { generator = "complete", nodes = 5 }
    measure = { stable_strengths = true, prediction = false })");
  CHECK_THAT(report.number("0/measured/stable_strengths/0/0"), WithinRel(0.4, 1e-3));
  CHECK_THAT(report.number("0/measured/stable_strengths/0/1"), WithinRel(1.2, 1e-3));
}

TEST_CASE("A stiff run says so, and a hopeless one is given up") {
  const ScratchFolder folder;
  write_file("s.toml", replace_all(decaying_pair, "x' = -x", "x' = -k*(x - sin(t))"));
  const auto with_rate = [](const std::string& rate) {
    return call({"run", "s.toml", "--overwrite", "--set", "unit.parameters.k=" + rate});
  };
  const Outcome mild = with_rate("1e3");
  CHECK_THAT(mild.out + mild.errors, !mentions("stiff"));
  const Outcome slow = with_rate("1e6");
  CHECK_THAT(slow.errors, mentions("A run is stiff") && mentions("time scales"));
  CHECK(Hdf5Result("s.h5").numbers("measured_diverged")[0] == 0);
  const Outcome hopeless = with_rate("1e10");
  CHECK(hopeless.status == 0);
  CHECK_THAT(hopeless.out, mentions("stiff") && mentions("scales"));
  CHECK(Hdf5Result("s.h5").numbers("measured_diverged")[0] == 1);
}

TEST_CASE("A study that is not stiff gets no such warning") {
  const ScratchFolder folder;
  write_file("s.toml", example("ring"));
  CHECK(call({"run", "s.toml", "--set", "measure.stable_strengths=true", "--set",
              "measure.averaging_time=5000"})
            .errors.empty());
}

TEST_CASE("What is over a limit is refused before any work") {
  const ScratchFolder folder;
  write_file("s.toml",
             "unit.model = 'rossler'\ncoupling.strength = 1\nnetwork = { generator = 'ring', nodes = 3 }");
  const auto [overrides, cause] = GENERATE(table<Words, std::string>(
      {{{"network.nodes=2e7"}, "network.nodes must be a whole number from 2 to 1"},
       {{"sweep.seed={from=1, to=2000, count=2000}", "sweep.runs={from=1, to=2000, count=2000}"}, "points"},
       {{"coupling.signal.x='" + std::string(5000, '(') + "x" + std::string(5000, ')') + "'"}, "deep"},
       {{"time.transient=1e300"}, "at most 1e15"},
       {{"network.nodes=1e5", "runs=1e5", "time.duration=1e5", "output.states=true"}, "TB of disk"}}));
  Words arguments{"run", "s.toml"};
  for (const std::string& assignment : overrides) arguments.insert(arguments.end(), {"--set", assignment});
  const Outcome outcome = call(arguments);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions(cause));
  CHECK(files_here() == Words{"s.toml"});
}

TEST_CASE("A key of endless parts is refused, and dots in text are not counted") {
  const ScratchFolder folder;
  std::string key = "a";
  for (int part = 0; part < 50'000; ++part) key += ".'b,'";
  const std::string dots(99, '.');
  write_file("s.toml", fmt::format("# it's {0}\nunit.equations = \"\"\"x' = -x # \\\" {0}\"\"\"\"\n{1} = 1",
                                   dots, key));
  CHECK_THAT(call({"run", "s.toml"}).errors, mentions("s.toml:3") && mentions("dotted parts"));
}

TEST_CASE("A file over the limit is refused unread") {
  const ScratchFolder folder;
  std::filesystem::resize_file(write_file("huge.csv", "1,2\n"), 3'000'000'000);
  const Outcome outcome = call({"network", "huge.csv"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions("huge.csv") && mentions("limit"));
}

}  // namespace syncscape
