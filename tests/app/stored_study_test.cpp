#include <filesystem>

#include "app/store/hdf5_result.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const std::string brief_star = R"(unit.model = "rossler"
  coupling.strength = 1
  time.duration = 5
  measure = { exponent = false, prediction = false }
)";

}  // namespace

TEST_CASE("A result repeats its study with no other file") {
  const ScratchFolder folder;
  write_file("in/m.toml",
             "unit = { equations = \"x' = k*y; y' = -x\", parameters.k = 1 }\ncoupling.signal = 'all'");
  write_file("in/k.csv", "1\n1.01\n1.02\n");
  write_file("in/n.csv", "source,target,weight\na,b,0.1\nb,c,2\nc,a,1\n");
  write_file("in/other.csv", "source,target\na,b\na,c\n");
  write_file("in/s.toml", R"(runs = 2
    unit = { model = "m.toml", parameters.k = { file = "k.csv" } }
    coupling.strength = 1
    time.duration = 10
    measure = { averaging_time = 50, msf_limit = 2 }
    sweep.network.file = ["n.csv", "other.csv"])");
  const Report first({"run", "in/s.toml"});
  std::filesystem::remove_all("in");
  const Report again({"run", "s.h5", "-o", "again.h5"});
  CHECK(again.text("") == first.text(""));
  CHECK_THAT(differences("s.h5", "again.h5"), Equals(Words{}));
  const Report changed({"run", "again.h5", "-o", "changed.h5", "--set", "coupling.strength=2"});
  CHECK(changed.number("1/measured/exponent") < first.number("1/measured/exponent") - 0.5);
}

TEST_CASE("A change to a stored study is the same change to its scenario") {
  const ScratchFolder folder;
  const std::string change = GENERATE("seed=7", "unit.model=lorenz", "unit.noise.x=0.01", "network.nodes=30");
  CAPTURE(change);
  run_scenario(brief_star + "network = { generator = 'scale_free', nodes = 20, gamma = 3, min_degree = 2 }");
  const Report repeated({"run", "s.h5", "-o", "again.h5"});
  CHECK(Report({"run", "again.h5", "-o", "a.h5", "--set", change}).text("") ==
        Report({"run", "s.toml", "-o", "b.h5", "--set", change}).text(""));
}

TEST_CASE("A file that --set names is read from the disk, not from the result") {
  const ScratchFolder folder;
  write_file("Grid.csv", "source,target\na,b\n");
  run_scenario(brief_star + "network.file = 'Grid.csv'");
  CHECK_THAT(call({"run", "s.toml", "--resume"}).errors, mentions("complete already"));
  write_file("Grid.csv", "source,target\na,b\nb,c\n");
  CHECK(Report({"run", "s.h5", "-o", "old.nc"}).number("0/network/nodes") == 2);
  CHECK(Report({"network", "old.nc"}).number("0/network/nodes") == 2);
  CHECK(Report({"run", "s.h5", "-o", "new.h5", "--set", "network.file=Grid.csv"}).number("0/network/nodes") ==
        3);
}

TEST_CASE("A swept seed is stored to its last digit") {
  const ScratchFolder folder;
  run_scenario(brief_star + "network.matrix = [[0, 1], [1, 0]]", {"sweep.seed=[1, 9007199254740993]"});
  CHECK(Hdf5Result("s.h5").texts("sweep_seed") == Words{"1", "9007199254740993"});
}

}  // namespace syncscape
