// What users stored in format 1 must open in every release.
#include <fmt/format.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "app/store/frames.hpp"
#include "app/store/hdf5_result.hpp"
#include "app/store/journal.hpp"
#include "sim/runs/error_series.hpp"
#include "support/text.hpp"
#include "tests/app/process.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

/// Both strengths give an optimal network, with a = 1 and 4/3.
void check_format1_study(const std::string& path) {
  const Hdf5Result stored(SYNCSCAPE_SOURCE "/tests/format1/result.h5");
  const Hdf5Result result(path);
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

TEST_CASE("Interrupted work of format 1 is completed, and its finished jobs are kept") {
  const ScratchFolder folder;
  copy_format1();
  const bool default_has_changed = GENERATE(false, true);
  if (default_has_changed) {
    const std::string manifest = read_file("study.h5.partial-0/manifest.toml");
    write_file("study.h5.partial-0/manifest.toml", replace_all(manifest, "1e-08", "2e-08"));
  }
  // Each finished exponent gets a mark that a computation would not repeat: its value is changed in the ninth
  // digit.
  const JobResults results = Journal("study.h5.partial-0").results(0);
  const std::vector marked{results.get<Exponent>(JobKind::exponent, {0}).value,
                           results.get<Exponent>(JobKind::exponent, {1}).value};
  std::string log;
  read_frames(
      "study.h5.partial-0/log-0", [](FrameKind /*kind*/) { return true; },
      [&](const Frame& frame) {
        std::string content(frame.content);
        for (const double value : marked)
          content = replace_all(content, encode_fields(value), encode_fields(value * (1 + 1e-9)));
        log += frame_header(frame.kind, content) + content;
      });
  write_file("study.h5.partial-0/log-0", log);

  const Outcome outcome = call({"run", "study.toml", "--resume"});
  REQUIRE(outcome.status == 0);
  CHECK_THAT(outcome.errors, mentions("(0.1.0)") && mentions("done again"));
  CHECK(!std::filesystem::exists("study.h5.partial-0"));
  const Hdf5Result result("study.h5");
  CHECK(result.attribute("instruction_set") == "portable");
  CHECK_THAT(result.attribute("scenario"),
             mentions(default_has_changed ? "sync_level = 2e-08" : "averaging_time = 1000"));
  check_format1_study("study.h5");
  CHECK(result.numbers("measured_exponent") == std::vector{marked[0] * (1 + 1e-9), marked[1] * (1 + 1e-9)});
  CHECK(std::ranges::none_of(result.numbers("error"), [](double error) { return std::isnan(error); }));
}

TEST_CASE("Every kind of finished job of format 1 gives the numbers that its release printed") {
  const ScratchFolder folder;
  std::filesystem::copy(SYNCSCAPE_SOURCE "/tests/format1_finished", ".",
                        std::filesystem::copy_options::recursive);
  const Outcome outcome = call({"run", "study.toml", "--resume", "--json"});
  REQUIRE(outcome.status == 0);
  const nlohmann::json now = nlohmann::json::parse(outcome.out).flatten();
  const nlohmann::json then = nlohmann::json::parse(read_file("report.json")).flatten();
  for (const auto& [path, value] : then.items()) {
    CAPTURE(path);
    if (path.find("/notes") == std::string::npos) CHECK(now.at(path) == value);
  }
}

TEST_CASE("Work of format 1 is resumed although a label is now read without its control character") {
  const ScratchFolder folder;
  copy_format1();
  const std::string links = replace_all(read_file("links.csv"), "Bern", "Be\1rn");
  const std::string manifest = read_file("study.h5.partial-0/manifest.toml");
  write_file("study.h5.partial-0/manifest.toml",
             replace_all(manifest, fmt::format("{:016x}", checksum(read_file("links.csv"))),
                         fmt::format("{:016x}", checksum(links))));
  write_file("links.csv", links);
  REQUIRE(call({"run", "study.toml", "--resume"}).status == 0);
  CHECK(Hdf5Result("study.h5").texts("networks/label")[1] == "Be rn");
}

TEST_CASE("Work of format 1 is not resumed with other keys, and a result of format 1 is known as complete") {
  const ScratchFolder folder;
  copy_format1();
  CHECK_THAT(call({"run", "study.toml", "--resume", "--set", "time.tolerance=1e-7"}).errors,
             mentions("time.tolerance was 1e-09"));
  CHECK_THAT(call({"run", "study.toml", "--resume", "-o", "result.h5"}).errors, mentions("complete already"));
}

}  // namespace syncscape
