// The edges of a large complex spectrum, and an outline of the rest.
#include <algorithm>
#include <cmath>

#include "networks/spectra/chebyshev.hpp"
#include "networks/spectra/left_edge.hpp"
#include "networks/spectra/outline.hpp"

namespace syncscape {
namespace {

/// The places that a survey of this degree leaves open reach some 5% beyond the spectrum.
constexpr std::size_t survey_degree = 240;

double imaginary_part(std::complex<double> value) { return value.imag(); }

/// The survey's roots fall short of the top of a dense cloud of eigenvalues, so they are drawn up towards the
/// top of its outline. That of a thin spectrum is far too high.
ComplexValues rough_eigenvalues(const LaplacianBlock& block, const KrylovPolynomial& survey) {
  ComplexValues places = survey.roots;
  const auto [left, right] = std::ranges::minmax(places, {}, [](auto place) { return place.real(); });
  const ComplexValues outline = spectrum_outline(block, survey, {left.real(), right.real(), infinity});
  const double height = std::ranges::max(places, {}, imaginary_part).imag();
  if (height == 0) return places;
  const double stretch =
      std::clamp(0.93 * std::ranges::max(outline, {}, imaginary_part).imag() / height, 1.0, 2.0);
  for (std::complex<double>& place : places) place.imag(stretch * place.imag());
  return places;
}

/// Modes at the top of the spectrum, the highest first. The box is lowered to them if none can lie above.
std::vector<Eigenmode> top_edge(const LaplacianBlock& block, const ComplexValues& survey,
                                const std::optional<Elimination>& elimination, SpectrumBox& box) {
  const std::complex<double> summit = std::ranges::max(survey, {}, imaginary_part);
  if (summit.imag() <= accepted_residual) return {};
  const auto highest = [](std::span<const Eigenmode> modes) {
    return std::ranges::max_element(modes, {}, [](const Eigenmode& mode) { return mode.value.imag(); })
        ->value.imag();
  };
  // Over the spectrum, an ellipse this wide is nearly level. Its centre is off the middle, since about the
  // middle of a symmetric spectrum the polynomial would give two eigenvalues one value.
  const double width = std::max(box.right - box.left, summit.imag());
  const double centre = std::lerp(summit.real(), box.left + 0.47 * width, 0.5);
  const double focus = 1.2 * std::max(centre - box.left, box.right - centre);
  const ChebyshevPolynomial polynomial{centre, std::hypot(focus, summit.imag()), summit.imag(), 48};
  const auto level = [&](auto modes) { return polynomial.least_beyond({centre, highest(modes)}); };
  FilteredModes found = filtered_modes(block, {polynomial.of(block), level}, 64);
  if (found.complete) {
    box.top = highest(found.modes) + accepted_residual;
  } else if (found.modes.empty() && !found.estimates.empty() && elimination &&
             is_cheap_to_invert(block, *elimination)) {
    found.modes = modes_near(block, *elimination, std::ranges::max(found.estimates, {}, imaginary_part), 2);
  }
  std::ranges::stable_sort(found.modes, {}, [](const Eigenmode& mode) { return -mode.value.imag(); });
  return std::move(found.modes);
}

/// Adds the first few. Only the extreme one of an edge is worth listing however ill-conditioned it is.
void list_first_modes(std::vector<Eigenmode>& listed, std::vector<Eigenmode> modes, bool first_is_extreme) {
  remove_repeated_modes(modes);
  for (std::size_t k = 0; k < std::min<std::size_t>(modes.size(), 4); ++k) {
    if ((k == 0 && first_is_extreme) || modes[k].error <= 100 * accepted_residual)
      listed.push_back(std::move(modes[k]));
  }
}

/// From those of −B.
std::vector<Eigenmode> mirrored_modes(std::vector<Eigenmode> modes) {
  for (Eigenmode& mode : modes) {
    mode.value.real(-mode.value.real());
    for (std::complex<double>& entry : mode.vector) entry = std::conj(entry);
  }
  return modes;
}

}  // namespace

std::optional<BlockSpectrum> directed_extremes(const LaplacianBlock& block) {
  const LaplacianBlock unit = scaled_block(block, 1 / block.norm);
  const KrylovPolynomial survey = survey_spectrum(unit, survey_degree);
  const ComplexValues rough = rough_eigenvalues(unit, survey);
  std::optional<Elimination> elimination;
  std::vector<Eigenmode> left = left_edge(unit, rough, elimination);
  if (left.empty()) return std::nullopt;
  ComplexValues mirrored = rough;
  for (std::complex<double>& root : mirrored) root = -std::conj(root);
  std::vector<Eigenmode> right = mirrored_modes(left_edge(scaled_block(unit, -1), mirrored, elimination));
  if (right.empty()) return std::nullopt;

  SpectrumBox box{left.front().value.real(), right.front().value.real(), infinity};
  BlockSpectrum spectrum{{}, 64 * unit_rounding * block.norm};
  list_first_modes(spectrum.modes, std::move(left), true);
  list_first_modes(spectrum.modes, std::move(right), true);
  list_first_modes(spectrum.modes, top_edge(unit, rough, elimination, box), false);
  remove_repeated_modes(spectrum.modes);
  spectrum.outline = spectrum_outline(unit, survey, box);

  for (std::complex<double>& corner : spectrum.outline) corner *= block.norm;
  spectrum.sensitivity = spectrum.noise;
  for (Eigenmode& mode : spectrum.modes) {
    mode.value *= block.norm;
    mode.error *= block.norm;
    spectrum.sensitivity = std::max(spectrum.sensitivity, mode.error);
    spectrum.values.push_back(mode.value);
    if (mode.value.imag() != 0) spectrum.values.push_back(std::conj(mode.value));
  }
  return spectrum;
}

}  // namespace syncscape
