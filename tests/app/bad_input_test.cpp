#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

// It would run for years, so a refusal that came after the work would never come.
const std::string endless = R"([unit]
model = "rossler"
[coupling]
strength = 1
[network]
generator = "ring"
nodes = 3
[time]
duration = 1e12
sample = 1e9
)";

void check_refusal(const Words& arguments, const std::string& place_and_cause, const std::string& remedy) {
  const Words before = files_here();
  const Outcome outcome = call(arguments);
  CHECK(outcome.status == 2);
  CHECK(outcome.out.empty());
  CHECK_THAT(outcome.errors, mentions(place_and_cause) && mentions(remedy));
  CHECK(files_here() == before);
}

}  // namespace

TEST_CASE("A mistake in a scenario is refused with its file, line, cause and remedy") {
  const char* const network = "generator = \"ring\"\nnodes = 3";
  const auto [from, to, cause, remedy] =
      GENERATE_COPY(table<std::string, std::string, std::string, std::string>(
          {{"strength", "strenght", "s.toml:4:12: unknown key 'coupling.strenght'",
            "Did you mean 'strength'?"},
           {"[time]", "[tiem]", "s.toml:8:1: unknown key 'tiem'", "Did you mean 'time'?"},
           {"nodes = 3", "nodes = 3\nruns = 2", "s.toml:8:8: unknown key", "top of the file"},
           {"strength = 1", "strength = 'one'", "s.toml:4:13: coupling.strength must be a number",
            "without quotation marks"},
           {"strength = 1", "strength = [1, 2]", "s.toml:4:12:", "[sweep]"},
           {"strength = 1", "strength = nan", "s.toml:4:12:", "finite"},
           {"strength = 1", "strength = 0,5", "s.toml:4:13: this is not valid TOML", "0.5"},
           {"strength = 1", "", "s.toml: coupling.strength is missing", "under [coupling]"},
           {"nodes = 3", "nodes = 2.5", "s.toml:7:9: network.nodes must be a whole number", "in that range"},
           {"[time]", "[time]\nstep = -0.1", "s.toml:9:8: time.step must be positive", "above 0"},
           {"sample = 1e9", "sample = 1", "s.toml:10:10: time.duration / time.sample gives 1e+12 samples",
            "Raise time.sample"},
           {"[time]", "[initial]\nstate = [[1, 2, 3]]\n[time]",
            "s.toml:9:9: initial.state has 1 row, but the network has 3 nodes", "one row for each node"},
           {"[time]", "[initial]\nbox.x = [1, 2, 3]\n[time]",
            "s.toml:9:9: initial.box.x has 3 values, but needs 2", "lowest"},
           {network, "matrix = [[0, 1],\n[1]]", "s.toml:7:1: row 2 of network.matrix has 1 value",
            "as many as there are rows"},
           {network, "matrix = [[0, 1], [-1, 0]]",
            "s.toml:6:10: the mean input weight of this network is d = 0", "normalize = false"},
           {network, "matrix = [[9, 1], [-2, 0]]", "d = -0.5", "normalize = false"},
           {network, "file = 'gone.csv'", "s.toml:6:9: cannot read the network file 'gone.csv'",
            "Check the path"},
           {network, "generator = 'complete'\nnodes = 1e6",
            "s.toml:7:9: this network would have about 1e+12 links", "fewer"},
           {"nodes = 3", "nodes = 3\nfile = 'a'", "each give a network", "exactly one"},
           {"rossler", "rosler", "s.toml:2:10: there is no model 'rosler'", "Did you mean 'rossler'?"},
           {"[coupling]", "parameters.C = 5\n[coupling]", "s.toml:3:16: the equations have no parameter 'C'",
            "Did you mean 'c'?"},
           {"model = \"rossler\"", "equations = \"\"\"\nx' = y\ny' = -x + qq\"\"\"",
            "s.toml:4:11: 'qq' is not", "unit.parameters"},
           {"[coupling]", "parameters.c = [9, 8]\n[coupling]",
            "s.toml:3:16: unit.parameters.c has 2 values, but the network has 3 nodes",
            "one value for each node"},
           {"[coupling]", "parameters.c.mean = 9\n[coupling]", "s.toml:3:", "std = 0.01"},
           {"[coupling]", "noise.w = 1\n[coupling]", "s.toml:3:11: unknown key 'w' in unit.noise", "x"},
           {"[coupling]", "period.x = 0\n[coupling]", "s.toml:3:12: unit.period.x must be positive",
            "circle"},
           {"strength = 1", "strength = 1\nlink.x = 'x_j - x'", "s.toml:5:17: a link has two ends", "x_i"},
           {"model = \"rossler\"", "equations = \"x' = -x\"", "nothing says how these units are coupled",
            "signal"},
           {"strength = 1", "strength = 1\nsignal = { x = 'x +* y' }", "s.toml:5:20:", "^"},
           {"[time]", "[sweep]\n'network.nodes' = [3, 4, 1]\n[time]", "s.toml:9:26: network.nodes must be",
            "range"},
           {"[time]", "[sweep]\n'time.sample' = [1, 2]\n[time]", "s.toml:9:17: time.sample cannot be swept",
            "outside [sweep]"},
           {"[time]", "[sweep]\nseed = { from = 1, to = 3 }\n[time]",
            "s.toml:9:8: the range of seed has no 'count'", "count = 50"}}));
  const ScratchFolder folder;
  CAPTURE(to);
  check_refusal({"run", write_file("s.toml", replace_all(endless, from, to))}, cause, remedy);
}

TEST_CASE("A mistake on the command line is refused with its cause and remedy") {
  const ScratchFolder folder;
  write_file("s.toml", endless);
  check_refusal({"run", "gone.toml"}, "cannot read the scenario file 'gone.toml'", "Check the path");
  check_refusal({"run", "s.toml", "-o", "no/such/folder.h5"}, "cannot write 'no/such/folder.h5'", "-o FILE");
  check_refusal({"run", "s.toml", "-o", "."}, "it is a folder", "-o FILE");
  check_refusal({"run", "s.toml", "-o", "s.toml", "--overwrite"}, "it is not a result", "NAME.h5");
  check_refusal({"run", "s.toml", "--set", "time.stpe=1"}, "--set time.stpe=1: unknown key", "'step'");
  check_refusal({"run", "s.toml", "--set", "seed"}, "there is no value", "KEY=VALUE");
  check_refusal({"run", "s.toml", "--threads", "0"}, "--threads", "--help");
  check_refusal({"rnu", "s.toml"}, "there is no command 'rnu'", "'run'");
  check_refusal({"msf", "rossler", "--at", "1+"}, "--at 1+: this is not a number", "1.5+0.866i");
  check_refusal({"msf", "rossler", "--real", "0:5"}, "this is not a range", "FROM:TO:COUNT");
  check_refusal({"network", "rnig"}, "there is no file, model or generator", "'ring'");
  check_refusal({"network", "ring"}, "network.nodes is missing", "--set network.nodes=");
  check_refusal({"models", "lorentz"}, "no model 'lorentz'", "'lorenz'");
  check_refusal({"new", "stra"}, "no example 'stra'", "'star'");
}

}  // namespace syncscape
