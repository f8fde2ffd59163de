#include <fcntl.h>
#include <fmt/format.h>
#include <sys/inotify.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <future>
#include <thread>

#include "app/results/quantities.hpp"
#include "app/store/hdf5_result.hpp"
#include "app/store/memory_store.hpp"
#include "app/study/run_study.hpp"
#include "sim/kernels/kernels.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const std::string unlike_ring = R"(runs = 2
  unit = { model = "rossler", parameters.c = { mean = 9, std = 0.001 } }
  network = { generator = "ring", nodes = 4, directed = true }
  time = { duration = 100, sample = 0.5 }
  measure = { averaging_time = 500, msf_limit = 8 }
  output.states = true
  sweep.coupling.strength = [0.5, 1])";

const std::string endless_ring = R"(unit.model = "lorenz"
  coupling.strength = 2
  network = { generator = "ring", nodes = 5 }
  time = { duration = 1e9, sample = 1e4 })";

void study_in(MemoryStore& store, const std::string& scenario, const Context& context,
              const StudyRequest& request = {}) {
  run_study(plan_study(parse_scenario(scenario, "s.toml"), request, store, context), store, context);
}

std::vector<void (*)(int)> signal_handlers() {
  std::vector<void (*)(int)> handlers;
  for (int signal = 1; signal < 32; ++signal) {
    struct sigaction action{};
    sigaction(signal, nullptr, &action);
    handlers.push_back(action.sa_handler);
  }
  return handlers;
}

}  // namespace

TEST_CASE("Two studies run at once in memory, and one is stopped through its token") {
  const ScratchFolder folder;
  const int watch = inotify_init1(IN_NONBLOCK);
  REQUIRE(inotify_add_watch(watch, ".", IN_ALL_EVENTS) >= 0);
  const auto handlers = signal_handlers();
  std::atomic<bool> has_other_handlers = false;
  const auto look_at_handlers = [&](double /*share*/) {
    has_other_handlers = has_other_handlers || signal_handlers() != handlers;
  };

  // The endless one has other kernels, where there are any.
  std::stop_source stop;
  std::stop_source has_begun;
  MemoryStore stopped;
  auto running = std::async(std::launch::async, [&] {
    study_in(stopped, endless_ring,
             {.threads = 2,
              .instruction_set = find_instruction_set("portable"),
              .stop = stop.get_token(),
              .progress = [&](double /*share*/) { has_begun.request_stop(); }});
  });
  while (!has_begun.stop_requested() &&
         running.wait_for(std::chrono::milliseconds(1)) == std::future_status::timeout) {
  }
  MemoryStore finished;
  study_in(finished, unlike_ring, {.threads = 2, .progress = look_at_handlers});
  CHECK(running.wait_for(std::chrono::seconds(0)) == std::future_status::timeout);
  stop.request_stop();
  CHECK_THROWS_AS(running.get(), Stopped);
  CHECK(stopped.result().names().empty());

  CHECK(!has_other_handlers);
  std::array<char, 4096> events{};
  CHECK(read(watch, events.data(), events.size()) < 0);
  close(watch);

  const Outcome outcome = call({"run", write_file("s.toml", unlike_ring), "--json"});
  const MemoryResult& result = finished.result();
  CHECK_THAT(differences(result, Hdf5Result("s.h5")), Equals(Words{}));
  CHECK(result.bytes("report/json", 0, SIZE_MAX) == outcome.out);
  CHECK(result.arrays().at("state").axes == Words{"point", "run", "time", "node", "variable"});
}

TEST_CASE("A token stops planning, transients and every kind of job") {
  const std::string long_average = "\nmeasure.averaging_time = 1e8";
  const auto [command, scenario] = GENERATE_COPY(table<Command, std::string>(
      {{Command::network,
        "network = { generator = 'annealed', nodes = 24, total_weight = 230, moves = 1e7, starts = 10 }"},
       {Command::run, replace_all(endless_ring, "sample = 1e4", "sample = 1e4, transient = 1e8")},
       {Command::run, replace_all(unlike_ring, "sample = 0.5", "sample = 0.5, transient = 1e8")},
       {Command::run, endless_ring + long_average},
       {Command::msf, endless_ring + long_average},
       {Command::lyapunov, endless_ring + long_average}}));
  CAPTURE(scenario);
  std::stop_source stop;
  const std::jthread stopper([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
    stop.request_stop();
  });
  MemoryStore store;
  CHECK_THROWS_AS(study_in(store, scenario, {.threads = 2, .stop = stop.get_token()}, {command}), Stopped);
}

TEST_CASE("Each quantity of the table reaches the JSON, the result, the CSV and the figures") {
  const ScratchFolder folder;
  const Report report = run_scenario(unlike_ring);
  const Hdf5Result result("s.h5");
  REQUIRE(call({"export", "s.h5", "-o", "t.csv"}).status == 0);
  const std::string table = read_file("t.csv");
  const std::string drawable = call({"plot", "s.h5", "-o", "f.svg", "--quantity", "?"}).errors;
  for (const Quantity& quantity : quantities()) {
    const std::string name = quantity.stored_name();
    CAPTURE(name);
    REQUIRE(result.shape(name).size() == 1 + quantity.axes.size());
    const std::string shown = report.text(fmt::format("1/{}/{}", quantity.group, quantity.name));
    if (!quantity.axes.empty()) continue;
    const double stored = result.numbers(name)[1];
    CHECK((shown == "null" ? !std::isfinite(stored)
                           : stored == parse_number(shown).value_or(shown == "true" ? 1 : 0)));
    CHECK_THAT(table, mentions("," + name + ","));
    if (!quantity.label.empty()) CHECK_THAT(drawable, mentions(" " + std::string(quantity.name)));
  }
}

TEST_CASE("A whole study has the same results as machine code and interpreted") {
  const auto [command, scenario] = GENERATE(table<Command, std::string>(
      {{Command::run, unlike_ring},
       {Command::run,
        "unit = { model = 'kuramoto', noise.theta = 0.1 }\ncoupling.strength = 1\n"
        "network = { generator = 'ring', nodes = 21 }\nmeasure.averaging_time = 100"},
       {Command::run,
        "unit.model = 'logistic'\ncoupling.strength = 0.8\n"
        "network = { generator = 'complete', nodes = 5 }"},
       {Command::lyapunov, "unit.model = 'duffing'\nmeasure.averaging_time = 500"}}));
  const std::vector<const Kernels*> available = available_kernels();
  if (available[0]->machine_width == 0) fmt::print("SKIPPED: this processor runs no machine code\n");
  for (std::size_t set = 0; set < available.size(); ++set) {
    if (available[set]->machine_width == 0) continue;
    MemoryStore emitted;
    MemoryStore interpreted;
    study_in(emitted, scenario, {.instruction_set = set}, {command});
    study_in(interpreted, scenario, {.instruction_set = set + 1}, {command});
    CAPTURE(scenario, available[set + 1]->name);
    CHECK_THAT(differences(emitted.result(), interpreted.result()), Equals(Words{}));
  }
}

}  // namespace syncscape
