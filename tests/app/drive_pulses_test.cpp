// Brief periodic pulses in t, which a long step could pass over.
#include "sim/runs/drive_pulses.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "app/scenario/sweep_point.hpp"
#include "support/text.hpp"
#include "tests/app/cli_session.hpp"
#include "tests/catch.hpp"

namespace syncscape {
namespace {

std::string decay_at(const std::string& rate) {
  return fmt::format(R"toml(
    unit.equations = "x' = -x*({})"
    coupling = {{ signal = "x", strength = 0.1 }}
    network = {{ generator = "complete", nodes = 2 }}
  )toml",
                     rate);
}

double pulse_of(const std::string& rate) {
  const Unit unit = point_of(decay_at(rate)).simulation.unit;
  return briefest_pulse(*unit.model, unit.parameters);
}

}  // namespace

TEST_CASE("A pulse's width is found at half its height") {
  const auto [rate, width] = GENERATE(table<std::string, double>({
      {"1 + (mod(t, 5) < 0.02)", 0.02},
      {"1 + sin(t) + (mod(t - 3, 24) < 0.001)", 0.001},
      {"1 + (mod(t, 1e-6) > 0.9e-6)", 1e-7},
      {"1 + exp(-((mod(t, 10) - 5)/0.001)^2)", 0.002 * std::sqrt(std::numbers::ln2)},
      {"1 + cos(t)^200", 2 * std::acos(std::pow(0.5, 0.005))},
      {"1 + 1/(1 + 1e4*sin(t)^2)", 2 * std::asin(0.01)},
  }));
  CAPTURE(rate);
  CHECK_THAT(pulse_of(rate), WithinRel(width, 0.13));  // one sample in eight
}

TEST_CASE("Smooth drives, beats and sawteeth have no pulse") {
  const std::string rate = GENERATE("1", "1 + sin(t)", "3 + sin(t) + sin(1.41*t)", "1 + sin(t)^2",
                                    "mod(t, 3)", "2 + atan(tan(t))", "exp(sin(t))", "1 + (sin(t) > 0)");
  CAPTURE(rate);
  CHECK(std::isinf(pulse_of(rate)));
}

TEST_CASE("The exponent of a pulsed decay is its mean rate") {
  const ScratchFolder folder;
  // The mean of exp(k (cos t − 1)) is (1 + 1/8k)/√(2πk) for a large k.
  const auto [rate, mean] = GENERATE(table<std::string, double>({
      {"0.1 + 100*exp(5000*(cos(t) - 1))", 0.1 + 100 * (1 + 1 / 4e4) / std::sqrt(1e4 * std::numbers::pi)},
      {"50*(mod(t, 10) < 0.05) - 0.1", 0.15},
  }));
  CAPTURE(rate);
  write_file("pulsed.toml", decay_at(rate));
  const Report report({"msf", "pulsed.toml", "--at", "0", "--set", "measure.msf_limit=1"});
  CHECK_THAT(report.number("0/msf/values/0/exponent"), WithinRel(-mean, 1e-3));
  CHECK(report.number("0/fitted/max_step") <= 0.05);
}

TEST_CASE("A given longest step is kept in spite of a pulse") {
  CHECK(point_of(decay_at("1 + (mod(t, 5) < 0.02)") + "time.max_step = 3").averaging.max_step == 3);
}

}  // namespace syncscape
