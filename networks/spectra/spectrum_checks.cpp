#include "networks/spectra/spectrum_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "networks/spanning_tree.hpp"
#include "support/random.hpp"

namespace syncscape {
namespace {

constexpr const char* residuals_check = "eigenvalue_residuals";

struct Disc {
  double centre = 0;
  double radius = 0;
};

struct GershgorinDiscs {
  std::vector<Disc> discs;
  double norm = 0;
  /// How far the matrix whose eigenvalues a dense solver returns may lie from L.
  double rounding = 0;

  explicit GershgorinDiscs(const Network& network) : discs(network.nodes()) {
    for (std::size_t node = 0; node < network.nodes(); ++node) {
      for (const double weight : network.weights_of(node)) {
        discs[node].centre += weight;
        discs[node].radius += std::abs(weight);
      }
      norm = std::max(norm, 2 * discs[node].radius);
    }
    rounding = 64 * unit_rounding * norm * std::sqrt(static_cast<double>(network.nodes()));
  }

  double allowance(const Spectrum& spectrum) const { return rounding + 20 * spectrum.uncertainty; }
};

std::string show_eigenvalue(std::complex<double> value) {
  return value.imag() == 0 ? fmt::format("{:.6g}", value.real())
                           : fmt::format("{:.6g} ± {:.6g}i", value.real(), std::abs(value.imag()));
}

Network renumbered_at_random(const Network& network) {
  std::vector<Node> order(network.nodes());
  std::iota(order.begin(), order.end(), 0);
  RandomStream random(0, Purpose::probe);
  shuffle(order, random);
  std::vector<Link> links = list_links(network);
  for (Link& link : links) link = {order[link.source], order[link.target], link.weight};
  return make_network(network.nodes(), links);
}

}  // namespace

bool all_passed(const SelfChecks& checks) { return std::ranges::all_of(checks, &SelfCheck::passed); }

SelfCheck check_residuals(const LaplacianBlock& block, std::span<const Eigenmode> modes) {
  for (const Eigenmode& mode : modes) {
    // The solvers measured theirs on a scaled block, with other roundings.
    const double share = residual(block, mode) / block.norm;
    if (share <= 2 * accepted_residual) continue;
    return {residuals_check, false,
            fmt::format("A value that the iteration gave is no eigenvalue: its residual is {:.2g} of the "
                        "Laplacian's norm.",
                        share)};
  }
  return {residuals_check};
}

SelfCheck unverified_edges(std::size_t nodes) {
  return {
      residuals_check, false,
      fmt::format("A strongly connected part has {} nodes, which is too many to find all its eigenvalues, "
                  "and no iteration could verify those of least and greatest real part.",
                  nodes)};
}

SelfCheck check_gershgorin_discs(const Network& network, const Spectrum& spectrum) {
  GershgorinDiscs all(network);
  std::vector<Disc>& discs = all.discs;
  std::ranges::sort(discs, {}, &Disc::centre);
  const Disc widest = std::ranges::max(discs, {}, &Disc::radius);
  const double allowance = all.allowance(spectrum);
  for (const std::complex<double> value : spectrum.eigenvalues) {
    const auto holds = [&](const Disc& disc) {
      return std::abs(value - disc.centre) <= disc.radius + allowance;
    };
    if (holds(widest)) continue;
    // The discs with the nearest centres come first, which keeps this quick for millions of eigenvalues.
    const auto next = std::ranges::lower_bound(discs, value.real() - allowance, {}, &Disc::centre);
    if (std::any_of(next, discs.end(), holds) || std::any_of(discs.begin(), next, holds)) continue;
    return {"gershgorin_discs", false,
            fmt::format("The value {} lies outside all of Gershgorin's discs, so it is no eigenvalue.",
                        show_eigenvalue(value))};
  }
  return {"gershgorin_discs"};
}

SelfCheck check_trace(const Network& network, const Spectrum& spectrum) {
  if (spectrum.eigenvalues.size() + 1 != network.nodes()) {
    return {"trace", false,
            fmt::format("{} eigenvalues were found, where there are {}.", spectrum.eigenvalues.size(),
                        network.nodes() - 1)};
  }
  const GershgorinDiscs all(network);
  const double unit = all.norm > 0 ? all.norm : 1;
  std::complex<long double> excess = 0;
  std::complex<long double> excess_of_squares = 0;
  for (const std::complex<double> value : spectrum.eigenvalues) {
    excess += value / unit;
    excess_of_squares += (value / unit) * (value / unit);
  }
  for (Node node = 0; node < network.nodes(); ++node) {
    const double diagonal = all.discs[node].centre / unit;
    excess -= diagonal;
    excess_of_squares -= diagonal * diagonal;
    for (std::size_t k = network.row_start[node]; k < network.row_start[node + 1]; ++k) {
      if (network.sources[k] > node) break;
      excess_of_squares -=
          2 * (network.weights[k] / unit) * (link_weight(network, node, network.sources[k]) / unit);
    }
  }
  const double allowance = static_cast<double>(network.nodes()) * all.rounding / unit;
  if (std::abs(excess) <= allowance && std::abs(excess_of_squares) <= 2 * allowance) return {"trace"};
  return {"trace", false,
          "The eigenvalues that were found do not add up to the traces of the Laplacian and its square."};
}

SelfCheck check_spanning_tree(const Network& network, const Spectrum& spectrum) {
  const double allowance = GershgorinDiscs(network).allowance(spectrum);
  const auto& values = spectrum.eigenvalues;
  const std::size_t sources = count_sources(network);
  const std::size_t zeros =
      std::ranges::count_if(values, [&](auto value) { return std::abs(value) <= allowance; });
  if (zeros + 1 < sources) {
    return {"spanning_tree", false,
            fmt::format("{} groups of nodes receive no input, but the eigenvalue 0 was not found as often.",
                        sources)};
  }
  const auto negative = std::ranges::find_if(values, [&](auto value) { return value.real() < -allowance; });
  if (negative == values.end()) return {"spanning_tree"};
  return {"spanning_tree", false,
          fmt::format("The value {} is no eigenvalue, since without negative links no real part is negative.",
                      show_eigenvalue(*negative))};
}

std::optional<Spectrum> witnessed_spectrum(const Network& network,
                                           const std::function<Spectrum(const Network&)>& solve,
                                           SelfChecks* failed) {
  Spectrum spectrum;
  for (const bool is_second_try : {false, true}) {
    spectrum = is_second_try ? solve(renumbered_at_random(network)) : solve(network);
    SelfChecks& checks = spectrum.checks;
    if (spectrum.eigenvalues.empty() && !all_passed(checks)) break;
    checks.push_back(check_gershgorin_discs(network, spectrum));
    if (!spectrum.partial) checks.push_back(check_trace(network, spectrum));
    if (!has_negative_link(network)) checks.push_back(check_spanning_tree(network, spectrum));
    if (all_passed(checks)) return spectrum;
  }
  std::erase_if(spectrum.checks, [](const SelfCheck& check) { return check.passed; });
  if (failed != nullptr) *failed = std::move(spectrum.checks);
  return std::nullopt;
}

}  // namespace syncscape
