// Lone units that differ in their parameters, stepped side by side.
#include "sim/exponents/shared_steps.hpp"

#include "sim/kernels/batch_size.hpp"
#include "tests/catch.hpp"
#include "tests/fixtures.hpp"
#include "tests/sim/interruptions.hpp"
#include "tests/sim/unit_fixtures.hpp"

namespace syncscape {
namespace {

std::vector<Unit> units_along(const std::string& unit_keys, const std::vector<double>& values) {
  const Unit unit =
      point_of("network.matrix = [[0, 1], [1, 0]]\ncoupling = { strength = 1, signal = 'all' }\n" + unit_keys)
          .orbit_unit();
  std::vector<Unit> units(values.size(), unit);
  for (std::size_t k = 0; k < values.size(); ++k) units[k].parameters[0] = values[k];
  return units;
}

std::vector<Exponent> joined_exponents(const std::vector<std::vector<Exponent>>& lists) {
  std::vector<Exponent> all;
  for (const std::vector<Exponent>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

}  // namespace

TEST_CASE("Orbits side by side have the exponents of their own parameters") {
  // The cycle has the radius √p, and so the exponents 0 and −2p. With the whole state sent, Λ(a) = −a.
  const std::vector rates{0.5, 1.0, 2.0, 7.0};
  const std::vector<Unit> units = units_along(
      "unit.equations = \"x' = p*x - 3*y - x*(x^2 + y^2); y' = p*y + 3*x - y*(x^2 + y^2)\"\n"
      "unit.parameters.p = 1",
      rates);
  const Averaging averaging{.time = 500};
  std::vector<Simulation> simulations(units.size());
  std::vector<SpectrumSubject> subjects;
  for (std::size_t k = 0; k < units.size(); ++k) {
    simulations[k].unit = units[k];
    subjects.push_back({&simulations[k], averaging});
  }
  const auto spectra = lyapunov_spectra(subjects, 2);
  for (std::size_t k = 0; k < rates.size(); ++k) {
    CHECK_THAT(spectra[k][0].value, WithinAbs(0, 1e-3));
    CHECK_THAT(spectra[k][1].value, WithinAbs(-2 * rates[k], 1e-3));
  }

  // At rest at 0, the exponent of a mode is p − a.
  const std::vector<Unit> resting =
      units_along("unit.equations = \"x' = p*x - x^3\"\nunit.parameters.p = -1", {-1, -0.3, -4});
  std::vector<TangentSubject> modes;
  modes.reserve(resting.size());
  for (const Unit& unit : resting)
    modes.push_back({&unit, averaging, {{.form = TangentForm::real_mode, .couplings = {0.25}}}});
  const auto found = tangent_growth(modes);
  for (std::size_t k = 0; k < resting.size(); ++k)
    CHECK_THAT(found[k][0].value, WithinAbs(resting[k].parameters[0] - 0.25, 1e-3));
}

TEST_CASE("Orbits side by side have the bits that they have alone, also after interruptions") {
  // Chaos with an orbit that escapes; a drive with a steep switch, whose steps are retaken; a variable on a
  // circle; and a jump that only some of the orbits meet.
  const auto [keys, values] = GENERATE(table<std::string, std::vector<double>>(
      {{"unit.equations = \"x' = -y - z; y' = x + a*y; z' = 0.2 + z*(x - 5.7)\"\nunit.parameters.a = 0.2",
        {0.2, 0.1, 3, 0.3, 0.25, 0.15}},
       {"unit.equations = \"x' = y; y' = -0.3*y - x + tanh(k*x) + cos(1.3*t)\"\nunit.parameters.k = 1",
        {2, 3000, 40}},
       {"unit.equations = \"u' = v; v' = f - 0.2*v - sin(u)\"\nunit.parameters.f = 1\nunit.period.u = "
        "6.283185307179586",
        {0.1, 1.2, 2, 0.9}},
       {"unit.equations = \"x' = y; y' = (1 - x^2)*y - x + 0.1*sign(x - h)\"\nunit.parameters.h = 5",
        {5, 1}}}));
  CAPTURE(keys);
  const std::vector<Unit> units = units_along(keys + "\ntime.transient = 20", values);
  const Network ring = ring_network(3, 1, true);
  std::vector<TangentSubject> tangents;
  std::vector<Simulation> simulations(units.size());
  std::vector<SpectrumSubject> spectra;
  for (std::size_t k = 0; k < units.size(); ++k) {
    const Averaging averaging{.time = 150, .seed = 1 + k % 2, .orbit = k % 3};
    tangents.push_back({&units[k],
                        averaging,
                        {{.form = TangentForm::complex_mode, .couplings = {{0.5, 1}, {90, 3}}},
                         {TangentForm::network, &ring, 0, {0.7}}}});
    simulations[k].unit = units[k];
    spectra.push_back({&simulations[k], averaging});
  }
  const std::size_t dimension = units[0].model->dimension();
  const auto both = [&](std::size_t first, std::size_t count, bool is_spectrum, Checkpointer checkpointer) {
    return joined_exponents(is_spectrum ? lyapunov_spectra(std::span(spectra).subspan(first, count),
                                                           dimension, 1, {}, std::move(checkpointer))
                                        : tangent_growth(std::span(tangents).subspan(first, count), 1, {},
                                                         std::move(checkpointer)));
  };
  for (const bool is_spectrum : {false, true}) {
    CAPTURE(is_spectrum);
    std::vector<std::vector<Exponent>> each;
    each.reserve(units.size());
    for (std::size_t k = 0; k < units.size(); ++k) each.push_back(both(k, 1, is_spectrum, {}));
    std::vector<Exponent> alone = joined_exponents(each);
    CHECK(std::isfinite(alone[0].value));
    std::vector<Exponent> together = both(0, units.size(), is_spectrum, {});
    CHECK(to_bytes(together) == to_bytes(alone));
    std::size_t interruptions = 0;
    together = with_interruptions(
        [&](Checkpointer checkpointer) {
          return both(0, units.size(), is_spectrum, std::move(checkpointer));
        },
        97, interruptions);
    CHECK(interruptions > 3);
    CHECK(to_bytes(together) == to_bytes(alone));
  }
}

TEST_CASE("Only flows with the same equations and times share steps, and each thread keeps a group") {
  const Unit flow = unit_from("x' = -x", {1});
  const Unit map = unit_from("x(t+1) = x/2", {1});
  Unit later = flow;
  later.transient = 5;
  const std::vector<OrbitSubject> mixed{{&flow, {}},
                                        {&map, {}},
                                        {&map, {}},
                                        {&later, {}},
                                        {nullptr, {}},
                                        {&flow, {.time = 7}},
                                        {&flow, {.seed = 2, .orbit = 3}}};
  std::vector<Indices> groups = sharing_steps(mixed, 1);
  std::ranges::sort(groups);
  CHECK(groups == std::vector<Indices>{{0, 6}, {1}, {2}, {3}, {4}, {5}});

  const std::vector<OrbitSubject> alike(4, {&flow, {}});
  CHECK(sharing_steps(alike, 2) == std::vector<Indices>{{0, 1}, {2, 3}});
  CHECK(sharing_steps(alike, 9).size() == 4);
  CHECK(sharing_steps(std::vector(2 * lone_runs_in_a_vector() + 1, alike[0]), 1).size() == 3);
}

}  // namespace syncscape
