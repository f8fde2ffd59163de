#include "validation/unlisted_modes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace syncscape {
namespace {

void sort_by_real_part(Eigenvalues& values) {
  std::ranges::sort(values, {},
                    [](std::complex<double> value) { return std::pair(value.real(), value.imag()); });
}

}  // namespace

ModeKnowledge::ModeKnowledge(const Spectrum& spectrum)
    : outline_(&spectrum.outline), known_(spectrum.eigenvalues) {
  const Eigenvalues& corners = spectrum.outline;
  if (corners.empty()) return;
  // Steps are a twentieth of the distance from 0, which is finer than any survey of Λ.
  const double least = 1e-9 * std::max(std::abs(corners.front()), std::abs(corners.back()));
  for (std::size_t k = 0; k + 1 < corners.size() && least > 0; ++k) {
    const std::complex<double> edge = corners[k + 1] - corners[k];
    for (double part = 0; part < 1;) {
      possible_.push_back(corners[k] + part * edge);
      part += std::max(std::abs(possible_.back()), least) / (20 * std::abs(edge));
    }
  }
  possible_.push_back(corners.back());
}

Eigenvalues ModeKnowledge::known_and_possible() const {
  Eigenvalues all = known_;
  all.insert(all.end(), possible_.begin(), possible_.end());
  if (!possible_.empty()) sort_by_real_part(all);
  return all;
}

bool ModeKnowledge::is_possible(std::complex<double> place) const {
  const Eigenvalues& corners = *outline_;
  // The corners run clockwise, so the region lies to the right of each edge.
  for (std::size_t k = 0; k + 1 < corners.size(); ++k) {
    if ((std::conj(corners[k + 1] - corners[k]) * (place - corners[k])).imag() > 0) return false;
  }
  const auto [left, right] =
      std::ranges::minmax(corners, {}, [](std::complex<double> corner) { return corner.real(); });
  return place.imag() >= 0 && place.real() >= left.real() && place.real() <= right.real() &&
         std::ranges::none_of(cleared_,
                              [&](const Disc& disc) { return std::abs(place - disc.centre) < disc.radius; });
}

void ModeKnowledge::learn(std::complex<double> place, const Eigenvalues& nearest) {
  Disc disc{place, 0};
  for (const std::complex<double> value : nearest) {
    known_.emplace_back(value.real(), std::abs(value.imag()));
    disc.radius = std::max(disc.radius, std::abs(value - place));
  }
  sort_by_real_part(known_);
  std::erase_if(possible_,
                [&](std::complex<double> other) { return std::abs(other - place) <= disc.radius; });
  constexpr int rim_places = 32;
  for (int k = 0; k < rim_places; ++k) {
    const std::complex<double> rim =
        place +
        (2 * k == rim_places ? -disc.radius : std::polar(disc.radius, 2 * std::numbers::pi * k / rim_places));
    if (is_possible(rim)) possible_.push_back(rim);
  }
  cleared_.push_back(disc);
}

}  // namespace syncscape
