#include "networks/spectrum.hpp"

#include <algorithm>

#include "networks/components.hpp"
#include "networks/spectra/block.hpp"
#include "networks/spectra/outline.hpp"
#include "networks/spectra/spectrum_checks.hpp"
#include "networks/spectra/whole_weights.hpp"

namespace syncscape {
namespace {

void sort_by_real_part(ComplexValues& values) {
  std::ranges::sort(values, {}, [](auto value) { return std::pair(value.real(), value.imag()); });
}

/// Whether rounding could hide a repeat or the sign of a real part, or has cost many digits.
/// `all` is the whole network's spectrum, sorted.
bool is_in_doubt(const LaplacianBlock& block, const BlockSpectrum& own, const ComplexValues& all) {
  if (own.sensitivity > 1e-10 * block.norm) return true;
  const double reach = block.symmetric ? 100 * own.noise : 1e-6 * block.norm;
  return std::ranges::any_of(own.values, [&](std::complex<double> value) {
    int near = 0;
    auto other =
        std::ranges::lower_bound(all, value.real() - reach, {}, [](auto entry) { return entry.real(); });
    for (; other != all.end() && other->real() <= value.real() + reach && near < 2; ++other) {
      near += std::abs(other->imag() - value.imag()) <= reach ? 1 : 0;
    }
    return near > 1 || std::abs(value.real()) <= reach;
  });
}

class SpectrumSolver {
 public:
  SpectrumSolver(const Network& network, bool whole_weights)
      : network_(network), whole_weights_(whole_weights), components_(strong_components(network)) {}

  /// Its checks may have failed. If a block could not be solved, it has nothing but the check that says so.
  Spectrum solve(std::size_t dense_limit) {
    const bool root_takes_part = components_.list.front().nodes.size() > 1;
    for (const Component& component : components_.list) {
      if (!estimate(component, dense_limit)) return {.checks = {unverified_edges(component.nodes.size())}};
      spectrum_.sources += component.is_source ? 1 : 0;
      spectrum_.longest_chain =
          std::max(spectrum_.longest_chain, component.depth - (root_takes_part ? 0 : 1));
    }
    ComplexValues all = spectrum_.eigenvalues;
    for (const auto& [block, found] : estimates_)
      all.insert(all.end(), found.values.begin(), found.values.end());
    sort_by_real_part(all);
    for (const auto& [block, found] : estimates_) settle(block, found, all);
    sort_by_real_part(spectrum_.eigenvalues);
    spectrum_.outline = upper_hull(std::move(spectrum_.outline));
    spectrum_.largest_jordan_block = find_jordan_block();
    return std::move(spectrum_);
  }

 private:
  bool estimate(const Component& component, std::size_t dense_limit) {
    LaplacianBlock block = laplacian_block(network_, component.nodes);
    if (block.rows_sum_to_zero && &component != components_.list.data())
      spectrum_.eigenvalues.emplace_back(0);
    if (add_if_least_spread(block)) return true;
    const bool sparse = block.size() > std::max(dense_limit, largest_exact_block);
    std::optional<BlockSpectrum> found = !sparse           ? dense_eigenvalues(block)
                                         : block.symmetric ? symmetric_extremes(block)
                                                           : directed_extremes(block);
    if (found && sparse) {
      note_partial(block, *found);
    } else if (!found) {
      // Up to here LAPACK takes a few times as long as at the limit, which is better than no spectrum.
      if (block.size() > dense_limit + dense_limit / 2) return false;
      found = dense_eigenvalues(block);
    }
    if (block.modes() <= 1) {
      add(found->values);
    } else {
      estimates_.emplace_back(std::move(block), std::move(*found));
    }
    return true;
  }

  void note_partial(const LaplacianBlock& block, BlockSpectrum& found) {
    spectrum_.partial = true;
    spectrum_.outline.insert(spectrum_.outline.end(), found.outline.begin(), found.outline.end());
    if (all_passed(spectrum_.checks)) spectrum_.checks = {check_residuals(block, found.modes)};
    found.modes.clear();
  }

  /// Designed networks stay exact beyond the reach of the characteristic polynomial.
  bool add_if_least_spread(const LaplacianBlock& block) {
    if (!whole_weights_ || block.size() <= largest_exact_block) return false;
    const std::optional<BlockSpectrum> found = least_spread_eigenvalues(block);
    if (!found) return false;
    spectrum_.sensitivity = std::max(spectrum_.sensitivity, found->sensitivity);
    add(found->values);
    return true;
  }

  /// Exact arithmetic is spent only where floating point leaves a doubt.
  void settle(const LaplacianBlock& block, const BlockSpectrum& found, const ComplexValues& all) {
    spectrum_.sensitivity = std::max(spectrum_.sensitivity, found.sensitivity);
    if (!whole_weights_ || block.size() > largest_exact_block) {
      spectrum_.exact = false;
    } else if (is_in_doubt(block, found, all)) {
      // Between blocks only roots that are right to the last bit come out equal.
      const bool alone = components_.list.size() == 1;
      std::optional<ComplexValues> values =
          alone && block.symmetric ? merge_repeats(block, found) : std::nullopt;
      if (!values) values = exact_eigenvalues(block, found.values);
      if (values) return add(*values);
      spectrum_.exact = false;
    }
    spectrum_.uncertainty = std::max(spectrum_.uncertainty, found.sensitivity);
    // Weights of both signs can put a real part at 0, and rounding must not decide its sign.
    for (const std::complex<double> value : found.values) {
      spectrum_.eigenvalues.emplace_back(std::abs(value.real()) <= found.noise ? 0 : value.real(),
                                         value.imag());
    }
  }

  /// The blocks do not show it: a directed star and a directed path have the same ones.
  std::optional<std::size_t> find_jordan_block() const {
    if (is_symmetric(network_)) return 1;
    if (!whole_weights_ || network_.nodes() > largest_exact_block) return std::nullopt;
    return largest_jordan_block(whole_block(network_));
  }

  void add(const ComplexValues& values) {
    spectrum_.eigenvalues.insert(spectrum_.eigenvalues.end(), values.begin(), values.end());
  }

  const Network& network_;
  bool whole_weights_;
  Components components_;
  std::vector<std::pair<LaplacianBlock, BlockSpectrum>> estimates_;
  Spectrum spectrum_{.sources = 0};
};

Spectrum solve_in_whole_weights(const Network& network, std::size_t dense_limit) {
  const std::optional<double> denominator = common_denominator(network);
  if (!denominator) return SpectrumSolver(network, false).solve(dense_limit);
  const Network whole = with_whole_weights(network, *denominator);
  Spectrum spectrum = SpectrumSolver(whole, true).solve(dense_limit);
  for (std::complex<double>& value : spectrum.eigenvalues) value /= *denominator;
  for (std::complex<double>& corner : spectrum.outline) corner /= *denominator;
  spectrum.uncertainty /= *denominator;
  spectrum.sensitivity /= *denominator;
  return spectrum;
}

}  // namespace

std::optional<Spectrum> laplacian_spectrum(const Network& network, std::size_t dense_limit,
                                           SelfChecks* failed) {
  return witnessed_spectrum(
      network, [&](const Network& numbered) { return solve_in_whole_weights(numbered, dense_limit); },
      failed);
}

}  // namespace syncscape
