// What users stored with work of format 2 must open in every release.
#include <filesystem>
#include <nlohmann/json.hpp>

#include "app/store/hdf5_result.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {

TEST_CASE("Finished jobs of format 2 give the numbers that their release printed") {
  const ScratchFolder folder;
  std::filesystem::copy(SYNCSCAPE_SOURCE "/tests/format2", ".", std::filesystem::copy_options::recursive);
  const std::string command = GENERATE("run", "msf", "lyapunov");
  const Outcome outcome = call({command, "study.toml", "-o", command + ".h5", "--resume", "--json"});
  REQUIRE(outcome.status == 0);
  const nlohmann::json now = nlohmann::json::parse(outcome.out).flatten();
  const nlohmann::json then = nlohmann::json::parse(read_file(command + ".json")).flatten();
  for (const auto& [path, value] : then.items()) {
    CAPTURE(command, path);
    if (path.find("/notes") == std::string::npos) CHECK(now.at(path) == value);
  }
}

TEST_CASE("A result stored beside work of format 2 is exported and repeated") {
  const ScratchFolder folder;
  const std::string command = GENERATE("run", "msf", "lyapunov");
  CAPTURE(command);
  std::filesystem::copy(SYNCSCAPE_SOURCE "/tests/format2/results/" + command + ".h5", "stored.h5");
  CHECK(call({"export", "stored.h5", "-o", "table.csv"}).status == 0);
  REQUIRE(call({command, "stored.h5", "-o", "new.h5"}).status == 0);
  const Hdf5Result repeated("new.h5");
  for (const std::string& name : Hdf5Result("stored.h5").names()) {
    CAPTURE(name);
    CHECK(repeated.has(name));
  }
}

}  // namespace syncscape
