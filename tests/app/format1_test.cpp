// What users stored in format 1 must open in every release.
#include <filesystem>

#include "app/store/hdf5_result.hpp"
#include "tests/app/process.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// Both strengths give an optimal network, with a = 1 and 4/3.
void check_format1_study(const std::string& path) {
  const ResultReader stored(SYNCSCAPE_SOURCE "/tests/format1/result.h5");
  const ResultReader result(path);
  for (const std::string& name : stored.names()) {
    CAPTURE(name);
    CHECK(result.has(name));
  }
  CHECK(result.texts("networks/label") == Words{"Zürich", "Bern", "Basel", "Genève"});
  CHECK(result.texts("verdict") == Words{"agrees", "agrees"});
  CHECK(result.shape("error") == stored.shape("error"));
  CHECK_THAT(result.numbers("measured_exponent")[0],
             WithinAbs(-0.366, 4 * result.numbers("measured_exponent_se")[0]));
  CHECK_THAT(result.numbers("measured_stable_strengths")[1], WithinRel(0.75 * 4.614, 0.05));
  CHECK_THAT(result.numbers("error")[0], WithinRel(stored.numbers("error")[0], 1e-6));
}

void copy_format1() {
  std::filesystem::copy(SYNCSCAPE_SOURCE "/tests/format1", ".", std::filesystem::copy_options::recursive);
}

}  // namespace

TEST_CASE("A scenario of format 1 runs") {
  const ScratchFolder folder;
  copy_format1();
  REQUIRE(call({"run", "study.toml", "-o", "new.h5"}).status == 0);
  check_format1_study("new.h5");
}

TEST_CASE("A result of format 1 is drawn, exported and repeated") {
  const ScratchFolder folder;
  std::filesystem::copy(SYNCSCAPE_SOURCE "/tests/format1/result.h5", ".");
  CHECK(call({"plot", "result.h5", "-o", "f.svg", "--kind", "error,sweep,spectrum"}).status == 0);
  REQUIRE(call({"export", "result.h5", "-o", "t.csv"}).status == 0);
  CHECK_THAT(read_file("t.csv"), mentions("measured_exponent") && mentions("agrees"));
  REQUIRE(call({"run", "result.h5", "-o", "new.h5"}).status == 0);
  check_format1_study("new.h5");
}

TEST_CASE("Interrupted work of format 1 is completed") {
  const ScratchFolder folder;
  copy_format1();
  // In a process of its own, because resuming changes the instruction set.
  REQUIRE(Process({"run", "study.toml", "--resume"}).wait().status == 0);
  CHECK(!std::filesystem::exists("study.h5.partial-0"));
  CHECK(ResultReader("study.h5").attribute("instruction_set") == "portable");
  check_format1_study("study.h5");
}

}  // namespace syncscape
