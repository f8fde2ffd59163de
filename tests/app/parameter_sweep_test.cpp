// The points of a sweep over a parameter step their orbits side by side.
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {

using namespace std::string_literals;

TEST_CASE("A sweep over a parameter gives each point what it gets alone") {
  const auto [command, parts] = GENERATE(table<std::string, Words>(
      {{"run", {"measured", "predicted"}}, {"msf", {"msf"}}, {"lyapunov", {"lyapunov"}}}));
  const ScratchFolder folder;
  const std::string scenario = write_file(
      "s.toml",
      "unit.model = 'rossler'\ntime.duration = 20\nmeasure.averaging_time = 400\n"s +
          (command == "run" ? "coupling.strength = 1\nnetwork = { generator = 'ring', nodes = 4 }" : ""));
  const Report sweep({command, scenario, "--set", "sweep.unit.parameters.c=[5.7, 7, 9]", "--threads", "1"});
  for (std::size_t point = 0; const std::string value : {"5.7", "7", "9"}) {
    CAPTURE(command, value);
    const std::string own = write_file(value + ".toml", read_file(scenario));
    const Report alone({command, own, "--set", "unit.parameters.c=" + value});
    for (const std::string& part : parts)
      CHECK(sweep.text(std::to_string(point) + "/" + part) == alone.text("0/" + part));
    ++point;
  }
}

}  // namespace syncscape
