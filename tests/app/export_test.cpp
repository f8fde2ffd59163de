#include <cmath>

#include "app/store/hdf5_result.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// By RFC 4180, as a reader other than ours would take it.
class CsvTable {
 public:
  explicit CsvTable(const std::string& table) {
    const Outcome outcome = call({"export", "s.h5", "-o", "t.csv", "--table", table, "--overwrite"});
    REQUIRE(outcome.errors.empty());
    const std::string text = read_file("t.csv");
    for (const std::string_view line : split(trim(text), '\n')) {
      Words& cells = rows_.emplace_back(1);
      bool is_quoted = false;
      for (std::size_t k = 0; k < line.size(); ++k) {
        if (line[k] == ',' && !is_quoted) {
          cells.emplace_back();
        } else if (is_quoted && line.substr(k, 2) == "\"\"") {
          cells.back() += line[++k];
        } else if (line[k] != '"') {
          cells.back() += line[k];
        } else {
          is_quoted = !is_quoted;
        }
      }
      if (is_quoted || cells.size() != heading().size()) FAIL("a broken line: " << line);
    }
  }

  const Words& heading() const { return rows_[0]; }
  std::size_t size() const { return rows_.size() - 1; }
  const std::string& text(std::size_t row, const std::string& column) const {
    return rows_.at(row + 1).at(std::ranges::find(heading(), column) - heading().begin());
  }
  double number(std::size_t row, const std::string& column) const { return std::stod(text(row, column)); }

 private:
  std::vector<Words> rows_;
};

const std::string exported_maps = R"(
  runs = 2
  unit.model = "henon"
  coupling.strength = 0.6
  network = { generator = "complete", nodes = 3 }
  time.duration = 10
  measure.averaging_time = 200
  output.states = true
)";

}  // namespace

TEST_CASE("The exported summary has a line for each point, with every bit of its numbers") {
  const ScratchFolder folder;
  const Report report = run_scenario(exported_maps, {"sweep.coupling.strength=[0.1, 0.5]"});
  const CsvTable table("summary");
  REQUIRE(table.size() == 2);
  CHECK(table.number(1, "sweep_coupling_strength") == 0.5);
  CHECK(table.number(1, "measured_exponent") == report.number("1/measured/exponent"));
  CHECK(table.number(1, "predicted_stable_strengths_to") ==
        report.number("1/predicted/stable_strengths/0/1"));
  CHECK(table.text(0, "network_nodes") == "3");
  CHECK(table.text(0, "measured_sync_time") == "NaN");
  CHECK(table.text(1, "verdict") == report.text("1/verdict"));
}

TEST_CASE("Exported series are those of the result, without its padding") {
  const ScratchFolder folder;
  run_scenario(exported_maps, {"sweep.network.nodes=[2, 3]", "sweep.time.duration=[4, 10]"});
  const Hdf5Result result("s.h5");
  const CsvTable errors("error");
  CHECK(errors.heading() ==
        Words{"point", "sweep_network_nodes", "sweep_time_duration", "run", "time", "error"});
  REQUIRE(errors.size() == 64);  // two networks and two runs, of 5 and 11 samples
  CHECK(errors.number(63, "time") == 10);
  CHECK(errors.number(63, "error") == result.numbers("error").back());
  const CsvTable states("states");
  REQUIRE(states.size() == 160);
  CHECK(states.number(159, "node") == 2);
  CHECK(states.number(159, "y") == result.numbers("state").back());
}

TEST_CASE("A series that is read in several blocks is exported whole") {
  const ScratchFolder folder;
  run_scenario(exported_maps,
               {"runs=1", "time.duration=140000", "output.states=false", "coupling.strength=0"});
  REQUIRE(call({"export", "s.h5", "-o", "t.csv", "--table", "error"}).status == 0);
  const std::string text = read_file("t.csv");
  const std::vector<std::string_view> lines = split(trim(text), '\n');
  REQUIRE(lines.size() == 140002);
  CHECK(split(lines.back(), ',')[2] == "140000");
  CHECK(parse_number(split(lines.back(), ',')[3]) == Hdf5Result("s.h5").numbers("error").back());
}

TEST_CASE("Users' text is exported as text, on one line") {
  const ScratchFolder folder;
  write_file("=n.graphml",
             R"(<graphml><graph edgedefault="undirected"><node id="=1+1"/><node id="a,&quot;b&#10;c"/>
    <node id="@x"/><edge source="=1+1" target="@x"/></graph></graphml>)");
  run_scenario(R"(
    unit.equations = "time(t+1) = time/2"
    coupling.strength = 0.5
    time.duration = 2
    measure.averaging_time = 50
    output.states = true
    sweep.network.file = ["=n.graphml"])");
  const CsvTable states("states");
  CHECK(states.text(0, "sweep_network_file") == "'=n.graphml");
  CHECK(states.text(0, "label") == "'=1+1");
  CHECK(states.text(1, "label") == "a,\"b c");
  CHECK(states.text(2, "label") == "'@x");
  CHECK(states.heading().back() == "state_time");
  CHECK_THAT(CsvTable("summary").text(0, "notes"), mentions("cannot synchronize"));
}

TEST_CASE("An export that cannot be made says why, and loses nothing") {
  const ScratchFolder folder;
  run_scenario(exported_maps, {"output.states=false"});
  write_file("t.csv", "mine");
  for (const auto& [arguments, message] : std::vector<std::pair<Words, std::string>>{
           {{"export", "s.h5", "-o", "t.csv", "--table", "states", "--overwrite"}, "output.states=true"},
           {{"export", "s.h5", "-o", "t.csv", "--table", "errors"}, "Did you mean 'error'"},
           {{"export", "s.h5", "-o", "s.h5"}, ".csv"},
           {{"export", "s.toml", "-o", "t.csv"}, "not an HDF5 file"}}) {
    const Outcome outcome = call(arguments);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.errors, mentions(message));
  }
  CHECK(call({"export", "s.h5", "-o", "t.csv"}).status == 0);
  CHECK(read_file("t.1.csv") == "mine");
  CHECK(files_here() == Words{"s.h5", "s.toml", "t.1.csv", "t.csv"});
}

}  // namespace syncscape
