#include <fmt/core.h>

#include <chrono>
#include <csignal>
#include <filesystem>
#include <set>

#include "support/random.hpp"
#include "support/text.hpp"
#include "tests/app/process.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

using Clock = std::chrono::steady_clock;

// Between them these have every kind of job, stepper and observer.
const std::string swept_flows = R"(runs = 3
  unit = { model = "rossler", parameters.c = { mean = 9, std = 0.001 } }
  network = { generator = "ring", nodes = 4, directed = true }
  time = { duration = 1500, sample = 0.5 }
  measure = { averaging_time = 600, msf_limit = 8, stable_strengths = true }
  output.states = true
  sweep.coupling.strength = [0.5, 1, 40])";
const std::string noisy_phases = R"(runs = 2
  unit = { model = "kuramoto", parameters.omega = { mean = 1, std = 0.05 }, noise.theta = 0.01 }
  coupling.strength = 1
  network = { generator = "small_world", nodes = 12 }
  time.duration = 1000
  measure = { averaging_time = 500, msf_limit = 4 })";
const std::string long_maps = R"(runs = 9
  unit = { model = "doubling", parameters.mu = { mean = 0.1, std = 1e-5 } }
  coupling.strength = 0.8
  network = { generator = "complete", nodes = 5 }
  time = { duration = 400000, sample = 100 }
  measure.averaging_time = 100000)";
const std::string one_long_run = R"(unit.model = "lorenz"
  coupling.strength = 2
  network = { generator = "ring", nodes = 30 }
  time = { duration = 2000, method = "rk4", step = 0.002 }
  measure = { exponent = false, prediction = false })";

const Words resuming{"run", "s.toml", "--resume", "--json"};
const Words saving_often{"run", "s.toml", "--resume", "--json", "--checkpoint", "0.02"};

/// Changes whenever a checkpoint is saved.
std::string checkpoint_stamp() {
  std::error_code none;
  const auto time = std::filesystem::last_write_time("s.h5.partial-0/checkpoints", none);
  return none ? "" : std::to_string(time.time_since_epoch().count());
}

Outcome interrupt_after_a_checkpoint(int signal) {
  return interrupt_when(saving_often, signal, [] { return has_whole_file("s.h5.partial-0/checkpoints"); });
}

std::string uninterrupted(const std::string& scenario) {
  const Outcome outcome = call({"run", write_file("s.toml", scenario), "-o", "whole.h5", "--json"});
  REQUIRE(outcome.status == 0);
  return outcome.out;
}

void check_completed(const Outcome& outcome, const std::string& report) {
  INFO(outcome.errors);
  REQUIRE(outcome.status == 0);
  CHECK(outcome.out == report);
  CHECK_THAT(differences("s.h5", "whole.h5"), Equals(Words{}));
  CHECK(files_here() == Words{"s.h5", "s.toml", "whole.h5"});
}

}  // namespace

TEST_CASE("A study that is killed at random moments resumes to the same bits") {
  const ScratchFolder folder;
  const auto began = Clock::now();
  const std::string report = uninterrupted(GENERATE(swept_flows, noisy_phases, long_maps));
  const auto whole_time = Clock::now() - began;
  RandomStream random(report.size(), Purpose::offset);
  Outcome outcome = interrupt_after_a_checkpoint(SIGKILL);
  for (int life = 1; outcome.status > 128; ++life) {
    Words arguments = saving_often;
    arguments.insert(arguments.end(), {"--threads", std::to_string(1 + random.below(3))});
    Process process(arguments);
    const auto end = Clock::now() + whole_time * (random.uniform() * life / 25);
    process.runs_until([&] { return Clock::now() > end; });
    process.send(std::array{SIGKILL, SIGKILL, SIGTERM, SIGINT}[random.below(4)]);
    outcome = process.wait();
  }
  check_completed(outcome, report);
}

TEST_CASE("A run goes on from its checkpoint, and not from its start") {
  const ScratchFolder folder;
  const std::string report = uninterrupted(one_long_run);
  // No life is longer than a few checkpoints, so a run that began anew each time would never end.
  Outcome outcome{128 + SIGTERM};
  int lives = 0;
  for (; outcome.status > 128 && lives < 1000; ++lives) {
    std::set<std::string> stamps{checkpoint_stamp()};
    Process process(saving_often);
    process.runs_until([&] {
      stamps.insert(checkpoint_stamp());
      return stamps.size() > 3;
    });
    process.send(SIGTERM);
    outcome = process.wait();
  }
  CHECK(lives > 1);
  check_completed(outcome, report);
}

TEST_CASE("An interruption says how to go on, and leaves an earlier result alone") {
  const ScratchFolder folder;
  write_file("s.toml", replace_all(one_long_run, "duration = 2000", "duration = 1e7, sample = 1e3"));
  write_file("s.h5", "earlier");
  const int signal = GENERATE(SIGINT, SIGTERM);
  const Outcome outcome = interrupt_after_a_checkpoint(signal);
  CHECK(outcome.status == 128 + signal);
  CHECK_THAT(outcome.errors, mentions("s.h5.partial-0") && mentions("--resume"));
  CHECK(read_file("s.h5") == "earlier");
}

TEST_CASE("Saved work that is cut short or damaged is done again") {
  const ScratchFolder folder;
  const std::string report = uninterrupted(swept_flows);
  interrupt_after_a_checkpoint(SIGTERM);
  const auto [damaged, is_cut] = GENERATE(table<std::string, bool>(
      {{"log-", true}, {"log-", false}, {"checkpoints/", true}, {"checkpoints/", false}}));
  for (const auto& entry : std::filesystem::recursive_directory_iterator("s.h5.partial-0")) {
    if (entry.path().string().find(damaged) == std::string::npos || entry.file_size() == 0) continue;
    std::string bytes = read_file(entry.path());
    bytes[bytes.size() / 2] ^= 1;
    write_file(entry.path(), is_cut ? bytes.substr(0, bytes.size() / 2) : bytes);
  }
  check_completed(call(resuming), report);
}

TEST_CASE("A study that runs out of disk resumes once there is room") {
  const ScratchFolder folder;
  const std::string report = uninterrupted(swept_flows);
  // The smallest fails in the log, and the largest only when the result is written.
  const double share = GENERATE(0.01, 0.5, 0.995);
  const double bytes = share * static_cast<double>(std::filesystem::file_size("whole.h5"));
  const Outcome full = Process(resuming, {"prlimit", fmt::format("--fsize={:.0f}", bytes)}).wait();
  CHECK(full.status == 1);
  CHECK_THAT(full.errors, mentions("cannot write") && mentions("--resume"));
  CHECK(!std::filesystem::exists("s.h5"));
  check_completed(call(resuming), report);
}

TEST_CASE("A study is not resumed if its scenario or one of its files has changed") {
  const ScratchFolder folder;
  const std::map<std::string, std::string> files{
      {"s.toml", R"(unit = { model = "m.toml", parameters.k = { file = "k.csv" } }
                    coupling.strength = 1
                    network.file = "n.csv"
                    time = { duration = 1e12, sample = 1e9 })"},
      {"m.toml", "unit = { equations = \"x' = k*y; y' = -x\", parameters.k = 1 }\ncoupling.signal = 'all'"},
      {"k.csv", "1\n1.5\n2\n"},
      {"n.csv", "source,target\n0,1\n1,2\n"}};
  for (const auto& [name, text] : files) write_file(name, text);
  interrupt_after_a_checkpoint(SIGKILL);
  const auto [name, from, to, cause] = GENERATE(table<std::string, std::string, std::string, std::string>(
      {{"s.toml", "strength = 1", "strength = 2", "coupling.strength was 1, and is now 2"},
       {"s.toml", "coupling.", "seed = 5\ncoupling.", "seed was 1, and is now 5"},
       {"m.toml", "-x", "-2*x", "unit.equations was"},
       {"k.csv", "1.5", "1.6", "k.csv has changed"},
       {"n.csv", "1,2", "0,2", "has changed"}}));
  write_file(name, replace_all(files.at(name), from, to));
  const Outcome outcome = call(resuming);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions("cannot be resumed") && mentions(cause));
  CHECK(std::filesystem::exists("s.h5.partial-0/manifest.toml"));
}

TEST_CASE("Studies aimed at one output leave a whole result each") {
  const ScratchFolder folder;
  uninterrupted(noisy_phases);
  Process first({"run", "s.toml"});
  Process second({"run", "s.toml"});
  Process third({"run", "s.toml"});
  for (Process* process : {&first, &second, &third}) CHECK(process->wait().status == 0);
  REQUIRE(files_here() == Words{"s.1.h5", "s.2.h5", "s.h5", "s.toml", "whole.h5"});
  for (const char* result : {"s.h5", "s.1.h5", "s.2.h5"})
    CHECK_THAT(differences(result, "whole.h5"), Equals(Words{}));
}

TEST_CASE("A study that is still running is not resumed, and one that is complete is not run again") {
  const ScratchFolder folder;
  write_file("s.toml", replace_all(one_long_run, "duration = 2000", "duration = 1e7, sample = 1e3"));
  Process running(saving_often);
  REQUIRE(running.runs_until([] { return !checkpoint_stamp().empty(); }));
  CHECK_THAT(call(resuming).errors, mentions("another program is working on this study"));

  const std::string report = uninterrupted(long_maps);
  const Outcome again = call({"run", "s.toml", "-o", "whole.h5", "--resume", "--json"});
  CHECK_THAT(again.errors, mentions("complete already"));
  CHECK(again.out == report);
}

#ifdef SYNCSCAPE_MPIEXEC
TEST_CASE("Two ranks give the result of one process, and can complete what it began") {
  const ScratchFolder folder;
  const std::string report = uninterrupted(swept_flows);
  if (GENERATE(false, true)) interrupt_after_a_checkpoint(SIGKILL);
  check_completed(Process(saving_often, two_ranks()).wait(), report);
}

TEST_CASE("Two ranks report bad input once") {
  const ScratchFolder folder;
  const Outcome outcome = Process({"run", write_file("s.toml", "sed = 1")}, two_ranks()).wait();
  CHECK(outcome.status == 2);
  REQUIRE_THAT(outcome.errors, mentions("unknown key"));
  CHECK(outcome.errors.find("unknown key") == outcome.errors.rfind("unknown key"));
}
#endif

}  // namespace syncscape
