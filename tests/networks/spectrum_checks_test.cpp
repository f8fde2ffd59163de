// Each witness of a spectrum is shown a right one and a spoiled one.
#include "networks/spectra/spectrum_checks.hpp"

#include <numbers>

#include "networks/generators/generators.hpp"
#include "tests/catch.hpp"
#include "tests/networks/plain_spectra.hpp"

namespace syncscape {
namespace {

std::vector<std::string> names_of_checks(const SelfChecks& checks) {
  std::vector<std::string> names(checks.size());
  std::ranges::transform(checks, names.begin(), &SelfCheck::name);
  return names;
}

std::string objections(const Network& network) {
  SelfChecks failed;
  return laplacian_spectrum(network, largest_dense_block, &failed) ? "none" : failed.at(0).cause;
}

}  // namespace

TEST_CASE("A spectrum lists the witnesses that apply to it") {
  using Names = std::vector<std::string>;
  CHECK(names_of_checks(spectrum_of(ring_network(9, 1, true)).checks) ==
        Names{"gershgorin_discs", "trace", "spanning_tree"});
  CHECK(names_of_checks(spectrum_of(signed_network(12, 60, 1)).checks) == Names{"gershgorin_discs", "trace"});
  CHECK(names_of_checks(laplacian_spectrum(ring_network(400, 1, true), 0).value_or(Spectrum()).checks) ==
        Names{"eigenvalue_residuals", "gershgorin_discs", "spanning_tree"});
}

TEST_CASE("The residual exposes a value that is slightly off") {
  const LaplacianBlock block = whole_block(ring_network(400, 1, GENERATE(true, false)));
  std::vector<Eigenmode> modes = (block.symmetric ? symmetric_extremes(block) : directed_extremes(block))
                                     .value_or(BlockSpectrum())
                                     .modes;
  REQUIRE(modes.size() >= 2);
  CHECK(check_residuals(block, modes).passed);
  modes.back().value += 1e-8;
  CHECK_FALSE(check_residuals(block, modes).passed);
  // The synchronous direction is no mode.
  modes.back() = {0, ComplexValues(400, 1)};
  CHECK_FALSE(check_residuals(block, modes).passed);
}

TEST_CASE("Gershgorin's discs expose a value outside them or between them") {
  // The discs span [0, 2] and [−20, 0].
  const Network network = connect(3, {{1, 0, 1}, {0, 1, -10}}, true);
  Spectrum spectrum = spectrum_of(network);
  CHECK(check_gershgorin_discs(network, spectrum).passed);
  spectrum.eigenvalues.back() =
      GENERATE(std::complex(2.001, 0.0), std::complex(0.0, 0.01), std::complex(-349.0, 0.0));
  CHECK_FALSE(check_gershgorin_discs(network, spectrum).passed);
}

TEST_CASE("The traces expose an eigenvalue that is lost, moved, or moved against another") {
  const Network network = signed_network(20, 100, 1);
  Spectrum spectrum = spectrum_of(network);
  REQUIRE(check_trace(network, spectrum).passed);
  const int fault = GENERATE(0, 1, 2);
  if (fault == 0) spectrum.eigenvalues.pop_back();
  if (fault > 0) spectrum.eigenvalues.back() += 1e-8;
  if (fault > 1) spectrum.eigenvalues.front() -= 1e-8;
  CHECK_FALSE(check_trace(network, spectrum).passed);
}

TEST_CASE("The spanning tree exposes a negative real part and a lost zero") {
  const Network network = GENERATE(ring_network(9, 1, true), connect(3, {{0, 2}, {1, 2}}, true));
  Spectrum spectrum = spectrum_of(network);
  REQUIRE(check_spanning_tree(network, spectrum).passed);
  spectrum.eigenvalues.front() = spectrum.sources == 1 ? -1e-8 : 1e-8;
  CHECK_FALSE(check_spanning_tree(network, spectrum).passed);
}

TEST_CASE("A witness that objects gets a second try with other numbers, and then there is no spectrum") {
  const Network network = signed_network(20, 100, 1);
  const std::size_t spoiled = GENERATE(1, 2);
  std::vector<Network> tried;
  const auto solve = [&](const Network& numbered) {
    tried.push_back(numbered);
    Spectrum spectrum{.eigenvalues = spectrum_of(numbered).eigenvalues};
    if (tried.size() <= spoiled) spectrum.eigenvalues.front() = -349;
    return spectrum;
  };
  SelfChecks failed;
  const std::optional<Spectrum> spectrum = witnessed_spectrum(network, solve, &failed);
  REQUIRE(tried.size() == 2);
  CHECK(tried[0] != tried[1]);
  if (spoiled == 1) {
    CHECK(std::abs(spectrum.value_or(Spectrum()).eigenvalues.at(0) - spectrum_of(network).eigenvalues[0]) <
          1e-12);
    CHECK(failed.empty());
  } else {
    CHECK_FALSE(spectrum);
    REQUIRE(names_of_checks(failed) == std::vector<std::string>{"gershgorin_discs", "trace"});
    CHECK_THAT(failed[0].cause, mentions("-349"));
  }
}

TEST_CASE("No witness objects to scattered eigenvalues or to weights of very different sizes") {
  const std::size_t nodes = GENERATE(2, 5, 40, 150);
  const double unit = std::numbers::pi * GENERATE(1.0, 1e-12, 1e12);
  std::vector<Link> links = list_links(complete_network(nodes));
  // The complement of a directed path is one Jordan block.
  std::erase_if(links, [](const Link& link) { return link.target == link.source + 1; });
  for (Link& link : links) link.weight = unit;
  CAPTURE(nodes, unit);
  CHECK(objections(make_network(nodes, links)) == "none");
  for (const bool directed : {true, false}) {
    Network graded = signed_network(nodes, nodes, nodes);
    for (double& weight : graded.weights)
      weight = unit * std::pow(1e12, weight) * (directed && weight < 0 ? -1 : 1);
    CHECK(objections(connect(nodes, list_links(graded), directed)) == "none");
  }
}

TEST_CASE("Without negative links a spanning tree settles synchrony, whatever rounding does") {
  const Network barely_joined = connect(4, {{0, 1}, {2, 3}, {1, 2, 1e-20}}, false);
  REQUIRE(spectrum_of(barely_joined).eigenvalues.front().real() == 0);
  CHECK(figures_of(barely_joined).can_synchronize);
  CHECK(std::isnan(figures_of(barely_joined).eigenratio));
  CHECK(can_synchronize_by_links(barely_joined) == true);
  CHECK(can_synchronize_by_links(connect(3, {{0, 2}, {1, 2, -1}}, true)) == false);
  CHECK_FALSE(can_synchronize_by_links(connect(3, {{0, 1}, {1, 2, -1}}, true)).has_value());
}

}  // namespace syncscape
