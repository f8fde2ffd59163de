// Batches whose runs need very different numbers of steps, or never end.
#include <cmath>

#include "support/field_codec.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/sim/interruptions.hpp"

namespace syncscape {

TEST_CASE("Runs that outlast their batch keep their bits, also through interruptions") {
  const std::string method = GENERATE("dopri5", "dop853", "taylor");
  const Simulation base = point_of(R"(
    unit.model = "rossler"
    coupling = { strength = 1, signal = "all" }
    network = { generator = "ring", nodes = 20 }
    time = { duration = 100, transient = 5, sample = 5, method = ")" +
                                   method + "\" }")
                              .simulation;
  // Strong coupling shortens the steps, so 32 lanes become 8, and then two runs go on alone.
  std::vector<Simulation> simulations(27, base);
  std::vector<Run> runs;
  for (std::size_t k = 0; k < simulations.size(); ++k) {
    simulations[k].strength = (k % 15 == 4  ? 300
                               : k % 5 == 4 ? 60
                                            : 0.01) *
                              (1 + static_cast<double>(k) / 50);
    runs.push_back({&simulations[k], 0});
  }
  const auto simulate = [&](Checkpointer checkpointer) {
    return simulate_batch(runs, {}, 1, {}, std::move(checkpointer));
  };
  for_each_instruction_set([&] {
    CAPTURE(kernels().name, method);
    std::size_t interruptions = 0;
    std::vector<RunSummary> together = simulate({});
    std::vector<RunSummary> resumed =
        with_interruptions(simulate, method == "taylor" ? 211 : 701, interruptions);
    CHECK(interruptions >= 5);
    for (const std::size_t k : {0, 4, 9, 19, 24, 26}) {
      CAPTURE(k);
      RunSummary alone = simulate_batch(std::span(runs).subspan(k, 1))[0];
      REQUIRE(alone.samples == base.sampling.count());
      CHECK((encode_fields(together[k]) == encode_fields(alone)));
      CHECK((encode_fields(resumed[k]) == encode_fields(alone)));
    }
  });
}

}  // namespace syncscape
