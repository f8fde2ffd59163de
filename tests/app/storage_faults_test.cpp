// What disks, locks, pipes and launchers can do to a study.
#include <hdf5.h>
#include <hdf5_hl.h>

#include <csignal>
#include <filesystem>

#include "app/store/hdf5_result.hpp"
#include "app/store/work_folder.hpp"
#include "support/random.hpp"
#include "support/text.hpp"
#include "tests/app/process.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

const std::string short_study = R"(unit.model = "rossler"
  coupling.strength = 1
  network = { generator = "ring", nodes = 4 }
  measure = { averaging_time = 100, msf_limit = 8 }
  )";

const Words endless_run{
    "run", "s.toml", "--resume", "--checkpoint", "0.02", "--set", "time={duration=1e9, sample=1e5}"};

bool has_checkpoint() { return has_whole_file("s.h5.partial-0/checkpoints"); }

/// The exit statuses of the commands that read a result.
std::vector<int> statuses_of_readers(const std::string& result) {
  const Words limit{"timeout", "60"};
  return {Process({"export", result, "-o", "t.csv", "--overwrite"}, limit).wait().status,
          Process({"plot", result, "-o", "f.svg", "--overwrite"}, limit).wait().status};
}

}  // namespace

TEST_CASE("A write that the disk refuses late, or loses, fails the run and keeps its work") {
  const ScratchFolder folder;
  REQUIRE(call({"run", write_file("s.toml", short_study), "-o", "whole.h5"}).status == 0);
  const auto [fault, cause] = GENERATE(
      table<std::string, std::string>({{"close", "quota exceeded"}, {"loss", "samples of 1 run were lost"}}));
  const Outcome outcome = Process({"run", "s.toml", "--set", "output.error=true"}, with_fault(fault)).wait();
  CHECK(outcome.status == 1);
  CHECK_THAT(outcome.errors, mentions(cause) && mentions("--resume"));
  REQUIRE(files_here() == Words{"s.h5.partial-0", "s.toml", "whole.h5"});
  REQUIRE(call({"run", "s.toml", "--resume"}).status == 0);
  CHECK_THAT(differences("s.h5", "whole.h5"), Equals(Words{}));
}

TEST_CASE("A flipped bit or a zeroed page anywhere in a result is noticed") {
  const ScratchFolder folder;
  REQUIRE(call({"run", write_file("s.toml", short_study)}).status == 0);
  const std::string whole = read_file("s.h5");
  const auto check_refused = [&](const std::string& bytes) {
    if (bytes != whole) CHECK_THROWS_AS(Hdf5Result(write_file("bad.h5", bytes)), InputError);
  };
  RandomStream random(1, Purpose::offset);
  for (int flip = 0; flip < 100; ++flip) {
    std::string bytes = whole;
    char& byte = bytes[random.below(bytes.size())];
    byte = static_cast<char>(byte ^ (1 << random.below(8)));
    check_refused(bytes);
  }
  for (std::size_t page = 0; page < whole.size(); page += 4096)
    check_refused(
        std::string(whole).replace(page, 4096, std::min<std::size_t>(4096, whole.size() - page), '\0'));
  CHECK(statuses_of_readers("bad.h5") == std::vector{2, 2});
  CHECK_THAT(call({"run", "bad.h5", "-o", "again.h5"}).errors, mentions("damaged"));
}

TEST_CASE("Other readers notice a flipped sign, and a result that they have added to still opens") {
  const ScratchFolder folder;
  REQUIRE(call({"run", write_file("s.toml", short_study)}).status == 0);
  double exponent = Hdf5Result("s.h5").numbers("measured_exponent")[0];
  std::string bytes = read_file("s.h5");
  bytes.at(bytes.find(std::string_view(reinterpret_cast<const char*>(&exponent), sizeof exponent)) + 7) ^=
      '\x80';
  const hid_t flipped = H5Fopen(write_file("bad.h5", bytes).c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  CHECK(H5LTread_dataset_double(flipped, "predicted_exponent", &exponent) >= 0);
  CHECK(H5LTread_dataset_double(flipped, "measured_exponent", &exponent) < 0);
  H5Fclose(flipped);

  const hid_t edited = H5Fopen("s.h5", H5F_ACC_RDWR, H5P_DEFAULT);
  if (GENERATE(false, true))
    REQUIRE(H5LTset_attribute_string(edited, "/", "remark", "for the second figure") >= 0);
  H5Fclose(edited);
  CHECK(statuses_of_readers("s.h5") == std::vector{0, 0});
}

TEST_CASE("Arrays that another program has changed are used only as far as they fit") {
  const ScratchFolder folder;
  REQUIRE(call({"lyapunov", "henon", "-o", "l.h5", "--set", "sweep.seed=[1, 2]"}).status == 0);
  hid_t file = H5Fopen("l.h5", H5F_ACC_RDWR, H5P_DEFAULT);
  // As release 0.1.0 stored the key of a part named a/b.
  H5Gclose(H5Gcreate2(file, "sweep_a", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  REQUIRE(H5Lmove(file, "sweep_seed", file, "sweep_a/b", H5P_DEFAULT, H5P_DEFAULT) >= 0);
  H5Fclose(file);
  REQUIRE(call({"export", "l.h5", "-o", "t.csv"}).status == 0);
  CHECK(read_file("t.csv").starts_with("point,sweep_a/b,index"));

  file = H5Fopen("l.h5", H5F_ACC_RDWR, H5P_DEFAULT);
  REQUIRE(H5Ldelete(file, "se", H5P_DEFAULT) >= 0);
  REQUIRE(H5LTmake_dataset_double(file, "se", 2, std::array<hsize_t, 2>{2, 1}.data(),
                                  std::array{0.0, 0.0}.data()) >= 0);
  H5Fclose(file);
  CHECK(statuses_of_readers("l.h5") == std::vector{2, 2});
}

TEST_CASE("A table or a figure that is over the limit on files fails with that cause, and leaves nothing") {
  const ScratchFolder folder;
  REQUIRE(
      call({"run", write_file("s.toml", short_study + "time.duration = 20\noutput.states = true")}).status ==
      0);
  for (const Words& arguments : {Words{"export", "s.h5", "--table", "states", "-o", "t.csv"},
                                 Words{"plot", "s.h5", "-o", "f.png", "--kind", "spectrum"}}) {
    const Outcome outcome = Process(arguments, {"prlimit", "--fsize=5000"}).wait();
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.errors, mentions("cannot write"));
    CHECK(files_here() == Words{"s.h5", "s.toml"});
  }
}

TEST_CASE("No zeroed page makes a result of format 1 hang") {
  const ScratchFolder folder;
  const std::string whole = read_file(SYNCSCAPE_SOURCE "/tests/format1/result.h5");
  int refused = 0;
  for (std::size_t page = 0; page + 4096 <= whole.size(); page += 4096) {
    CAPTURE(page);
    write_file("bad.h5", std::string(whole).replace(page, 4096, 4096, '\0'));
    const int status =
        Process({"export", "bad.h5", "-o", "t.csv", "--overwrite"}, {"timeout", "60"}).wait().status;
    CHECK((status == 0 || status == 2));
    refused += status / 2;
  }
  CHECK(refused > 0);
}

TEST_CASE("A complete result is found beside the saved work of another study") {
  const ScratchFolder folder;
  write_file("s.toml", short_study);
  interrupt_when(endless_run, SIGTERM, has_checkpoint);
  const Outcome whole = call({"run", "s.toml"});
  const Outcome again = call({"run", "s.toml", "--resume"});
  CHECK_THAT(again.errors, mentions("complete already"));
  CHECK(again.out == whole.out);
  CHECK(has_checkpoint());
}

TEST_CASE("A lock that cannot be opened is not blamed on another program, and a missing one is made") {
  const ScratchFolder folder;
  write_file("s.toml", short_study);
  interrupt_when(endless_run, SIGKILL, has_checkpoint);
  std::filesystem::remove("s.h5.partial-0/lock");
  std::filesystem::create_directory("s.h5.partial-0/lock");
  const Outcome outcome = call(endless_run);
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.errors, mentions("s.h5.partial-0/lock: cannot open") && !mentions("another program"));

  std::filesystem::remove("s.h5.partial-0/lock");
  std::filesystem::remove_all("s.h5.partial-0/checkpoints");
  CHECK_THAT(interrupt_when(endless_run, SIGTERM, has_checkpoint).errors,
             mentions("so far is in s.h5.partial-0"));
}

TEST_CASE("Without flock, a live study is left alone and a killed one is resumed") {
  const ScratchFolder folder;
  write_file("s.toml", short_study);
  for (int life = 0; life < 2; ++life) {
    std::filesystem::remove_all("s.h5.partial-0/checkpoints");
    Process live(endless_run, with_fault("flock"));
    REQUIRE(live.runs_until(has_checkpoint));
    CHECK_THAT(Process(endless_run, with_fault("flock")).wait().errors,
               mentions("another program is working"));
    CHECK(Process({"run", "s.toml", "--overwrite"}, with_fault("flock")).wait().status == 0);
    CHECK(files_here() == Words{"s.h5", "s.h5.partial-0", "s.toml"});
    CHECK(live.is_running());
  }
}

TEST_CASE("Files are saved although the reader of the output has gone") {
  const ScratchFolder folder;
  write_file("s.toml", short_study + "time.step = 1");
  const Words arguments = GENERATE(Words{"run", "s.toml"}, Words{"msf", "s.toml", "--real", "0:2:3"},
                                   Words{"lyapunov", "s.toml"}, Words{"network", "s.toml", "-o", "n.csv"});
  const std::string into_closed_pipe = R"(exec > >(true); wait $!; "$0" "$@" --plot f.svg 2>&1)";
  CHECK(Process(arguments, {"bash", "-c", into_closed_pipe}).wait().status == 128 + SIGPIPE);
  CHECK_THAT(read_file("f.svg"), mentions("</svg>"));
}

TEST_CASE("Processes that cannot share a study say so, and only one does it") {
  const ScratchFolder folder;
  write_file("s.toml", short_study);
  Words launcher{"env", "OMPI_MCA_plm_rsh_agent=false", "OMPI_MCA_btl=self", "SLURM_STEP_NUM_TASKS=2"};
  if (GENERATE(false, true) && !two_ranks().empty()) launcher.back() = "PMI_SIZE=2";
  Words arguments = endless_run;
  std::erase(arguments, "--resume");
  Process first(arguments, launcher);
  REQUIRE(first.runs_until(has_checkpoint));
  const Outcome twin = Process(arguments, launcher).wait();
  CHECK(twin.status == 2);
  CHECK_THAT(twin.errors, mentions("one of 2 processes") && mentions("this same study"));
  const Outcome other = Process({"run", "s.toml", "-o", "other.h5"}, launcher).wait();
  CHECK(other.status == 0);
  CHECK_THAT(other.errors, mentions("each does all of it"));
  CHECK(files_here() == Words{"other.h5", "s.h5.partial-0", "s.toml"});
}

TEST_CASE("Two ranks save and print a network once") {
  const ScratchFolder folder;
  const Words arguments{"network", "ring", "--set", "network.nodes=5", "-o", "n.csv"};
  const Outcome shared = Process(arguments, two_ranks()).wait();
  CHECK(files_here() == Words{"n.csv"});
  CHECK(shared.out == call(arguments).out);
}

TEST_CASE("Any name of a part gives a result that can be read") {
  const ScratchFolder folder;
  const std::string long_name(300, 'n');
  const Report report = run_scenario(replace_all(R"(unit.equations = "x' = -x"
    coupling = { strength = 0.5, signal = "all" }
    time.duration = 2
    measure = { averaging_time = 20, msf_limit = 2 }
    network.generator = "combination"
    network.parts."a/b" = { generator = "ring", nodes = 4 }
    network.parts.a_b = { generator = "path", nodes = 4 }
    network.parts.LONG = { generator = "star", nodes = 4 }
    [sweep]
    "network.coefficients.a/b" = [1, 2]
    "network.coefficients.a_b" = [3]
    "network.coefficients.LONG" = [4])",
                                                 "LONG", long_name));
  const Hdf5Result result("s.h5");
  CHECK(result.numbers("sweep_network_coefficients_a_b") == std::vector<double>{1, 2});
  CHECK(result.numbers("sweep_network_coefficients_a_b_2") == std::vector<double>{3, 3});
  for (const std::string& name : result.names()) CHECK(name.size() < 256);
  CHECK(statuses_of_readers("s.h5") == std::vector{0, 0});
}

TEST_CASE("Numbers on the command line are decimal and finite") {
  const ScratchFolder folder;
  write_file("s.toml", short_study + "sweep.seed = { from = 1, to = 9, count = 9 }");
  for (const char* seconds : {"nan", "inf", "0x10", "-1"})
    CHECK(call({"run", "s.toml", "--checkpoint", seconds}).status == 2);
  CHECK_THAT(call({"run", "s.toml", "--plot", "f.svg", "--point", "010"}).errors,
             mentions("--point 10") && mentions("9 points"));
  CHECK_THAT(call({"lyapunov", "rossler", "--count", "010"}).errors, mentions("--count 10"));
  CHECK(call({"network", "s.toml", "--threads", "09"}).status == 0);
  CHECK(files_here() == Words{"s.toml"});
}

}  // namespace syncscape
