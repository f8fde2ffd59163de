#include <filesystem>

#include "support/random.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/fuzz/targets.hpp"

namespace syncscape {
namespace {

/// Changes, drops, repeats or cuts off a little.
void mutate(std::string& bytes, RandomStream& random) {
  if (bytes.empty()) return;
  const std::size_t at = random.below(bytes.size());
  const std::size_t from = random.below(bytes.size());
  switch (random.below(9) / 2) {
    case 0: bytes[at] = bytes[from]; break;
    case 1: bytes[at] = static_cast<char>(random.below(256)); break;
    case 2: bytes.erase(at, 1 + random.below(8)); break;
    case 3: bytes.insert(at, bytes.substr(from, 1 + random.below(8))); break;
    default: bytes.resize(at);
  }
}

}  // namespace

TEST_CASE("Damaged input is read soundly or refused") {
  const auto [input, target] =
      GENERATE(table<std::string, void (*)(std::string_view)>({{"equations", try_equations},
                                                               {"network", try_network},
                                                               {"parameters", try_parameters},
                                                               {"scenario", try_scenario}}));
  const ScratchFolder folder;
  for (const auto& entry :
       std::filesystem::directory_iterator(SYNCSCAPE_SOURCE "/tests/fuzz/seeds/" + input)) {
    const std::string seed = read_file(entry.path());
    RandomStream random(seed.size(), Purpose::probe);
    for (int trial = 0; trial < 300; ++trial) {
      std::string bytes = seed;
      for (int change = 0; change < trial % 4; ++change) mutate(bytes, random);
      CAPTURE(entry.path(), trial);
      REQUIRE_NOTHROW(target(bytes));
    }
  }
}

}  // namespace syncscape
