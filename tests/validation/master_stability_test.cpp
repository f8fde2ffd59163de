// The values for Rössler and Lorenz are averages over T = 2×10⁵ and 4×10⁴, good to about 0.001 and 0.002.
// validation/reference/rossler.py and validation/reference/lorenz.py recompute them.
#include <cmath>

#include "networks/generators/generators.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "validation/prediction.hpp"

namespace syncscape {
namespace {

using namespace std::complex_literals;
using KnownValues = std::vector<std::pair<std::complex<double>, double>>;

struct Reference {
  double strength;
  double uncertainty;
};

Predictor predictor_of(const std::string& scenario) {
  const SweepPoint point = point_of(scenario, Needs::unit);
  return {point.simulation.unit, point.averaging, {point.msf_limit}, 2};
}

/// Within three standard errors, ours and the reference's together.
void check_values(Predictor& predictor, const KnownValues& references, double uncertainty) {
  std::vector<std::complex<double>> arguments;
  for (const auto& reference : references) arguments.push_back(reference.first);
  const std::vector<Exponent> found = predictor.master_stability()(arguments);
  for (std::size_t k = 0; k < found.size(); ++k) {
    CAPTURE(arguments[k]);
    CHECK_THAT(found[k].value,
               WithinAbs(references[k].second, std::min(0.01, 3 * std::hypot(found[k].se, uncertainty))));
  }
}

/// An odd number of thresholds leaves the last interval open.
void check_thresholds(const StableRange& range, const std::vector<Reference>& references) {
  REQUIRE(range.intervals.size() == (references.size() + 1) / 2);
  for (std::size_t k = 0; k < references.size(); ++k) {
    const Threshold found = k % 2 == 0 ? range.intervals[k / 2].from : range.intervals[k / 2].to;
    CHECK_THAT(found.strength, WithinAbs(references[k].strength, 3 * found.se + references[k].uncertainty));
    CHECK(found.se <= 0.05 * found.strength);
  }
  CHECK(std::isinf(range.intervals.back().to.strength) == (references.size() % 2 == 1));
}

Predicted predict(Predictor& predictor, const Network& network, double strength) {
  return predictor.predict(network, laplacian_spectrum(network).value_or(Spectrum()),
                           std::array{strength})[0];
}

const char* const logistic = "unit.equations = 'x(t+1) = 4*x*(1 - x)'";

}  // namespace

TEST_CASE("Rossler coupled in x has its master stability function") {
  Predictor predictor = predictor_of("unit.model = 'rossler'");
  check_values(predictor,
               {{0, 0.080},
                {0.5, -0.151},
                {1, -0.366},
                {2, -0.342},
                {3, -0.114},
                {6, 0.046},
                {1.55, -0.568},
                {1.6, -0.614},
                {1.65, -0.586},
                {1.7, -0.600},
                {1.0 + 0.5i, -0.210},
                {1.5 - 0.866i, -0.173},
                {2.0 + 3i, 0.060}},
               0.001);
  const StableRange range = predictor.real_axis();
  check_thresholds(range, {{0.186, 0.001}, {4.614, 0.001}});
  CHECK_THAT(range.best_strength, WithinAbs(1.6, 0.05));
  CHECK_THAT(range.best_exponent, WithinAbs(-0.614, 0.015));
}

TEST_CASE("Rossler coupled in y has its master stability function") {
  Predictor predictor = predictor_of("unit.model = 'rossler'\ncoupling.signal = 'y'");
  check_values(predictor, {{0.3476, -0.099}, {2, -0.855}}, 0.001);
  check_thresholds(predictor.real_axis(), {{0.158, 0.001}});
}

TEST_CASE("Lorenz coupled in x has its master stability function") {
  Predictor predictor = predictor_of("unit.model = 'lorenz'");
  check_values(predictor, {{0, 0.9056}, {10, -0.205}, {20, -0.785}, {10.0 + 5i, -0.237}}, 0.002);
  check_thresholds(predictor.real_axis(), {{7.8, 0.05}});
}

TEST_CASE("Lorenz with y fed into x is stable in one interval") {
  check_thresholds(
      predictor_of("unit = { model = 'lorenz', parameters.beta = 2 }\ncoupling.signal.x = 'y'").real_axis(),
      {{4.12, 0.01}, {22.5, 0.05}});
}

TEST_CASE("Lorenz coupled in z is stable in two intervals") {
  check_thresholds(
      predictor_of("unit = { model = 'lorenz', parameters.beta = 2 }\ncoupling.signal = 'z'").real_axis(),
      {{1.365, 0.0005}, {9.2, 0.05}, {51, 1}});
}

TEST_CASE("Coupling all variables shifts the exponent by the real part") {
  Predictor predictor =
      predictor_of("unit.model = 'rossler'\ncoupling.signal = 'all'\nmeasure.averaging_time = 500");
  const std::vector<Exponent> values =
      predictor.master_stability()(std::vector<std::complex<double>>{0, 30, -2, 1.5 + 4i});
  CHECK_THAT(values[1].value, WithinAbs(values[0].value - 30, 2e-3));
  CHECK_THAT(values[2].value, WithinAbs(values[0].value + 2, 2e-3));
  CHECK_THAT(values[3].value, WithinAbs(values[0].value - 1.5, 5e-3));
}

TEST_CASE("A limit cycle is stable from 0, or only above a threshold, as its closed form says") {
  // Λ(a) = −a − 1 + Re √(1 − 2 c₁c₂ a − c₁² a²), which is 0 at a = −2 (1 + c₁c₂) / (1 + c₁²).
  const double c1 = GENERATE(1, -2);
  Predictor predictor = predictor_of(R"toml(
    unit.equations = "r2 = x^2 + y^2; x' = x - r2*(x - 4*y); y' = y - r2*(y + 4*x)"
    coupling.signal = { x = "x - c1*y", y = "y + c1*x" }
    measure = { averaging_time = 2000, msf_limit = 10 }
    unit.parameters.c1 = )toml" + std::to_string(c1));
  KnownValues expected;
  for (const double a : {0.05, 1.0, 3.5})
    expected.emplace_back(a, -a - 1 + std::sqrt(std::complex(1 - 8 * c1 * a - c1 * c1 * a * a)).real());
  check_values(predictor, expected, 0.001);
  check_thresholds(predictor.real_axis(), {{c1 > 0 ? 0 : 2.8, c1 > 0 ? 0 : 0.005}});
}

TEST_CASE("A map is stable where every eigenvalue lies in its disc") {
  // Λ(a) = ln 2 + ln |1 − a|.
  Predictor predictor = predictor_of(logistic);
  const StableRange axis = predictor.real_axis();
  check_thresholds(axis, {{0.5, 1e-4}, {1.5, 1e-4}});
  CHECK_THAT(axis.best_strength, WithinAbs(1, 1e-6));
  CHECK(axis.best_exponent == -infinity);
  CHECK(predict(predictor, complete_network(4), 0.25).superstable);

  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const Network network = signed_network(40, 1300, seed);
    double from = 0;
    double to = infinity;
    double exponent = -infinity;
    for (const std::complex<double> value : laplacian_spectrum(network).value_or(Spectrum()).eigenvalues) {
      const double half_chord = std::sqrt(value.real() * value.real() - 0.75 * std::norm(value));
      from = std::max(from, (value.real() - half_chord) / std::norm(value));
      to = std::min(to, (value.real() + half_chord) / std::norm(value));
      exponent = std::max(exponent, std::log(2 * std::abs(1.0 - 0.08 * value)));
    }
    const Predicted predicted = predict(predictor, network, 0.08);
    CAPTURE(seed, from, to);
    CHECK_THAT(predicted.exponent.value, WithinAbs(exponent, 3e-4));
    if (from < to) {
      check_thresholds(predicted.range, {{from, 1e-5}, {to, 1e-5}});
      CHECK_THAT(predicted.cost, WithinRel(from * total_weight(network), 1e-3));
    } else {
      CHECK(predicted.range.intervals.empty());
    }
  }
}

TEST_CASE("A network with two roots, or none, is stable only if its units contract") {
  const Network network = GENERATE(connect(3, {{0, 2}, {1, 2}}, true), connect(3, {}, true));
  Predictor chaotic = predictor_of(logistic);
  Predictor contracting = predictor_of("unit.equations = 'x(t+1) = x/2'");
  CHECK(predict(chaotic, network, 0.5).range.intervals.empty());
  CHECK_FALSE(predict(chaotic, network, 0.5).stable);
  CHECK(predict(contracting, network, 0.25).range.intervals.at(0).from.strength == 0);
  CHECK(predict(contracting, network, 0.25).stable);
}

}  // namespace syncscape
