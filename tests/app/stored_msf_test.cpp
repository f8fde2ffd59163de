// `msf` and `lyapunov` as studies: stored, resumed, shared among ranks, exported and drawn.
#include <fmt/format.h>

#include <csignal>
#include <filesystem>

#include "app/store/hdf5_result.hpp"
#include "app/store/work_folder.hpp"
#include "support/text.hpp"
#include "tests/app/process.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const Words large_grid{"msf",    "rossler", "--real", "0:6:60",
                       "--imag", "-3:3:59", "--set",  "measure.averaging_time=600",
                       "--json"};
const Words long_spectra{"lyapunov", "lorenz",
                         "--set",    "sweep.unit.parameters.rho=[28, 40, 45]",
                         "--set",    "measure.averaging_time=3000",
                         "--json"};

Words followed_by(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

}  // namespace

TEST_CASE("msf and lyapunov resume to the same bits, also on two ranks") {
  const ScratchFolder folder;
  const Words study = GENERATE(large_grid, long_spectra);
  const Outcome plain = call(study);
  CHECK(files_here().empty());
  CHECK(call(followed_by(study, {"-o", "whole.h5", "--threads", "1"})).out == plain.out);

  const Words again = followed_by(study, {"-o", "s.h5", "--resume", "--checkpoint", "0.02"});
  for (const Words& launcher : {Words(), two_ranks()}) {
    interrupt_when(again, SIGKILL, [] {
      return saved_bytes("s.h5.partial-0") > 20'000 || has_whole_file("s.h5.partial-0/checkpoints");
    });
    const Outcome resumed = Process(again, launcher).wait();
    INFO(resumed.errors);
    CHECK(resumed.out == plain.out);
    CHECK_THAT(differences("s.h5", "whole.h5"), Equals(Words{}));
    CHECK(files_here() == Words{"s.h5", "whole.h5"});
    CHECK_THAT(call(again).errors, mentions("complete already"));
    std::filesystem::remove("s.h5");
  }
  CHECK(Process(study, two_ranks()).wait().out == plain.out);
}

TEST_CASE("A grid of other arguments does not resume that of msf") {
  const ScratchFolder folder;
  interrupt_when(followed_by(large_grid, {"-o", "s.h5"}), SIGTERM,
                 [] { return saved_bytes("s.h5.partial-0") > 0; });
  CHECK_THAT(call(followed_by(large_grid, {"-o", "s.h5", "--resume", "--at", "7"})).errors,
             mentions("arguments has changed"));
  CHECK_THAT(call({"lyapunov", "rossler", "-o", "s.h5", "--resume"}).errors,
             mentions("was msf, and is now lyapunov"));
  CHECK(call(followed_by(large_grid, {"--resume"})).status == 2);
}

TEST_CASE("A stored msf has each value in its place, and is exported and drawn") {
  const ScratchFolder folder;
  REQUIRE(call({"msf", "doubling", "--at", "3", "--real", "0:2:12", "--imag", "-1:1:15", "--set",
                "sweep.seed=[1, 2]", "-o", "m.h5"})
              .status == 0);
  const Hdf5Result result("m.h5");
  REQUIRE(result.shape("exponent") == Result::Shape{2, 181});
  const std::vector<double> a = result.numbers("a");
  const std::vector<double> exponents = result.numbers("exponent");
  for (std::size_t k = 0; k < exponents.size(); ++k)
    CHECK_THAT(exponents[k], WithinAbs(std::log(2 * std::hypot(1 - a[2 * k], a[2 * k + 1])), 1e-4));
  CHECK_THAT(result.numbers("stable_intervals")[3], WithinAbs(1.5, 1e-3));

  REQUIRE(call({"export", "m.h5", "-o", "values.csv"}).status == 0);
  const std::string values = read_file("values.csv");
  CHECK(values.starts_with("point,sweep_seed,a_real,a_imaginary,exponent,se\n0,1,3,0,1.386"));
  CHECK(std::ranges::count(values, '\n') == 1 + 2 * 181);
  REQUIRE(call({"export", "m.h5", "-o", "summary.csv", "--table", "summary"}).status == 0);
  CHECK_THAT(read_file("summary.csv"),
             mentions("stable_intervals_from,stable_intervals_to") && mentions("best_a"));
  REQUIRE(call({"msf", "m.h5", "-o", "again.h5"}).status == 0);
  CHECK_THAT(differences("m.h5", "again.h5"), Equals(Words{}));
  REQUIRE(call({"plot", "m.h5", "-o", "m.svg"}).status == 0);
  CHECK_THAT(read_file("m.svg"), mentions("Im a"));
}

TEST_CASE("A stored Lyapunov spectrum is exported and drawn") {
  const ScratchFolder folder;
  write_file("s.toml",
             "unit = { equations = \"x' = -k*x; y' = -3*y\", parameters.k = 1 }\nsweep.unit.parameters.k = "
             "[1, 2]\nmeasure.averaging_time = 100");
  REQUIRE(call({"lyapunov", "s.toml", "-o", "l.h5", "--plot", "first.svg"}).status == 0);
  const std::vector<double> exponents = Hdf5Result("l.h5").numbers("exponents");
  const std::vector<double> exact{-1, -3, -2, -3};
  REQUIRE(exponents.size() == exact.size());
  for (std::size_t k = 0; k < exact.size(); ++k) CHECK_THAT(exponents[k], WithinAbs(exact[k], 1e-3));
  REQUIRE(call({"export", "l.h5", "-o", "l.csv"}).status == 0);
  CHECK_THAT(read_file("l.csv"),
             mentions("index,exponent,se\n") && mentions(fmt::format("\n1,2,1,{},", exponents[3])));
  REQUIRE(call({"plot", "l.h5", "-o", "later.svg"}).status == 0);
  CHECK_THAT(read_file("later.svg"), mentions("exponent 2"));
  CHECK(read_file("later.svg") == read_file("first.svg"));
  CHECK_THAT(call({"export", "l.h5", "-o", "e.csv", "--table", "error"}).errors, mentions("values, summary"));
}

}  // namespace syncscape
