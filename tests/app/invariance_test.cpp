// Properties that hold for any unit, whatever its field and its units of measure.
#include <fmt/format.h>

#include <cmath>

#include "support/random.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/app/unit_zoo.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

Rescaling random_rescaling(const ZooUnit& unit, std::uint64_t seed) {
  RandomStream random(seed, Purpose::parameter, unit.name.size(), static_cast<unsigned char>(unit.name[1]));
  Rescaling rescaling{.time = unit.is_map     ? 1
                              : seed % 2 == 0 ? 1e-6
                                              : 1e6,
                      .reverses_equations = seed % 2 == 1};
  for (std::size_t k = 0; k < unit.variables.size(); ++k)
    rescaling.factors.push_back(std::pow(10, static_cast<double>(random.below(19)) - 9));
  return rescaling;
}

/// Of an exponent: four standard errors, and what a bounded tangent can feign in the time that was taken.
double allowance(const Report& report, const std::string& se) {
  return 4 * report.number(se) + 2 / report.number("0/fitted/averaging_time");
}

void check_no_alarm(const Report& report) {
  INFO(report.text("0/notes"));
  CHECK(report.size("0/checks") > 0);
  CHECK_THAT(report.text("0/checks"), !mentions("false"));
}

/// A ring of three with one weaker link back, which has complex eigenvalues, in two numberings.
Report run_on_ring(const ZooUnit& unit, const Rescaling& rescaling, bool renumbers) {
  return run_scenario(rescaled_scenario(unit, rescaling) +
                      fmt::format("coupling = {{ strength = {:e}, normalize = {}{} }}\nnetwork.matrix = {}",
                                  unit.strength / rescaling.time, unit.is_map,
                                  unit.is_map ? "" : ", signal = 'all'",
                                  unit.is_map ? "[[0, 0, 0], [1, 0, 0], [1, 0, 0]]"
                                  : renumbers ? "[[0, 0, 1], [1, 0, 0], [0.5, 1, 0]]"
                                              : "[[0, 0.5, 1], [1, 0, 0], [0, 1, 0]]"));
}

}  // namespace

TEST_CASE("No conclusion depends on the units of measure, the numbering of nodes or the order of equations") {
  const ScratchFolder folder;
  const ZooUnit unit = GENERATE(from_range(unit_zoo()));
  const Report plain = run_on_ring(unit, {}, false);
  for (const std::uint64_t seed : {0, 1}) {
    const Rescaling rescaling = random_rescaling(unit, seed);
    CAPTURE(unit.name, rescaled_scenario(unit, rescaling), plain.text("0/notes"));
    const Report scaled = run_on_ring(unit, rescaling, seed == 1);
    CAPTURE(scaled.text("0/notes"));
    check_no_alarm(scaled);
    for (const char* conclusion : {"0/verdict", "0/predicted/stable", "0/measured/synchronized_fraction",
                                   "0/measured/diverged", "0/attractors"})
      CHECK(scaled.text(conclusion) == plain.text(conclusion));
    CHECK(scaled.size("0/predicted/stable_strengths") == plain.size("0/predicted/stable_strengths"));
    for (const std::string exponent : {"0/measured/exponent", "0/predicted/exponent"}) {
      CHECK_THAT(scaled.number(exponent) * rescaling.time,
                 WithinAbs(plain.number(exponent), allowance(plain, exponent + "_se") +
                                                       allowance(scaled, exponent + "_se") * rescaling.time));
    }
  }
}

TEST_CASE("With all variables as the signal, a flow has Λ(a) = Λ(0) − Re a") {
  const ScratchFolder folder;
  const ZooUnit unit =
      GENERATE(filter([](const ZooUnit& any) { return !any.is_map; }, from_range(unit_zoo())));
  const Rescaling rescaling = random_rescaling(unit, unit.name.size());
  const double a = unit.strength / rescaling.time;
  CAPTURE(unit.name, rescaled_scenario(unit, rescaling));
  const Report report({"msf",
                       write_file("s.toml", rescaled_scenario(unit, rescaling) + "coupling.signal = 'all'"),
                       "--at", "0", "--at", fmt::format("{}", a), "--at", fmt::format("{}+{}i", a / 2, a),
                       "--set", fmt::format("measure.msf_limit={:e}", a)});
  check_no_alarm(report);
  const double at_zero = report.number("0/msf/values/0/exponent");
  CHECK_THAT(report.number("0/msf/values/1/exponent"),
             WithinAbs(at_zero - a, allowance(report, "0/msf/values/1/se")));
  CHECK_THAT(report.number("0/msf/values/2/exponent"),
             WithinAbs(at_zero - a / 2, allowance(report, "0/msf/values/2/se")));
}

TEST_CASE("An autonomous flow that is not at rest has a zero exponent") {
  const ScratchFolder folder;
  const ZooUnit unit =
      GENERATE(filter([](const ZooUnit& any) { return any.keeps_moving; }, from_range(unit_zoo())));
  const Rescaling rescaling = random_rescaling(unit, unit.name.size() + 1);
  CAPTURE(unit.name, rescaled_scenario(unit, rescaling));
  const Report report({"lyapunov", write_file("s.toml", rescaled_scenario(unit, rescaling))});
  check_no_alarm(report);
  CAPTURE(report.text("0/lyapunov"));
  bool has_zero = false;
  for (std::size_t k = 0; k < unit.variables.size(); ++k)
    has_zero = has_zero || std::abs(report.number(fmt::format("0/lyapunov/exponents/{}", k))) <=
                               allowance(report, fmt::format("0/lyapunov/se/{}", k));
  CHECK(has_zero);
}

}  // namespace syncscape
