#include "validation/stability_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace syncscape {

StabilityMap::StabilityMap(MasterStability& coarse, std::span<const std::complex<double>> eigenvalues,
                           double limit, const ProgressReport& progress) {
  for (const std::complex<double> value : eigenvalues) {
    const auto same = [&](const Mode& mode) {
      return std::abs(mode.eigenvalue - value) <= 1e-13 * mode.size;
    };
    if (value.imag() < 0 || (!modes_.empty() && same(modes_.back()))) continue;
    modes_.push_back({value, std::abs(value)});
    largest_ = std::max(largest_, std::abs(value));
  }

  radii_ = survey_strengths(limit, coarse.is_map());
  ratio_ = radii_[2] / radii_[1];

  std::vector<std::complex<double>> arguments;
  for (const double angle : choose_rays()) {
    for (const double radius : radii_)
      arguments.push_back(angle == std::numbers::pi ? -radius : std::polar(radius, angle));
  }
  std::vector<Exponent> values = coarse(arguments, progress);
  at_zero_ = values.front();
  std::size_t known = radii_.size();
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (std::isnan(values[k].value)) known = std::min(known, k % radii_.size());
    if (k % radii_.size() == 0) rays_.emplace_back();
    rays_.back().push_back({std::max(values[k].value, lowest_exponent), values[k].se});
  }
  radii_.resize(std::max<std::size_t>(known, 1));
}

/// The eigenvalues' own directions if there are few, and otherwise a fan that covers them.
std::vector<double> StabilityMap::choose_rays() {
  const auto angle_of = [](const Mode& mode) { return std::abs(std::arg(mode.eigenvalue)); };
  std::vector<double> angles(modes_.size());
  std::ranges::transform(modes_, angles.begin(), angle_of);
  std::ranges::sort(angles);
  angles.erase(std::unique(angles.begin(), angles.end()), angles.end());
  const double low = angles.front();
  const double high = angles.back();
  const auto fan = static_cast<std::size_t>(std::ceil((high - low) / 0.15)) + 1;
  if (angles.size() > fan) {
    angles.resize(fan);
    for (std::size_t k = 0; k < fan; ++k)
      angles[k] = std::lerp(low, high, static_cast<double>(k) / static_cast<double>(fan - 1));
  }
  for (Mode& mode : modes_) {
    const double angle = angle_of(mode);
    mode.ray = std::ranges::upper_bound(angles, angle) - angles.begin() - 1;
    mode.towards_next_ray = angle == angles[mode.ray]
                                ? 0
                                : (angle - angles[mode.ray]) / (angles[mode.ray + 1] - angles[mode.ray]);
  }
  return angles;
}

StabilityMap::Estimate StabilityMap::estimate(const Mode& mode, double strength) const {
  const double radius = strength * mode.size;
  if (radii_.size() < 2 || radius < 0 || radius > radii_.back() * (1 + 1e-12))
    return {lowest_exponent, 0, infinity};
  const std::size_t outer = std::upper_bound(radii_.begin() + 1, radii_.end() - 1, radius) - radii_.begin();
  const double outwards = (radius - radii_[outer - 1]) / (radii_[outer] - radii_[outer - 1]);
  const auto& ray = rays_[mode.ray];
  const auto& next_ray = rays_[mode.ray + (mode.towards_next_ray > 0 ? 1 : 0)];
  const double on_ray = std::lerp(ray[outer - 1].value, ray[outer].value, outwards);
  const double on_next_ray = std::lerp(next_ray[outer - 1].value, next_ray[outer].value, outwards);
  const double change = std::abs(ray[outer].value - ray[outer - 1].value) + std::abs(on_next_ray - on_ray);
  const double se = std::fmax(ray[outer].se, 0);
  return {std::lerp(on_ray, on_next_ray, mode.towards_next_ray), se, 3 * se + change / 4};
}

Exponent StabilityMap::worst(double strength) const {
  Exponent worst{-infinity};
  for (const Mode& mode : modes_) {
    const Estimate guess = estimate(mode, strength);
    if (guess.value > worst.value) worst = {guess.value, guess.se};
  }
  return worst;
}

std::vector<std::complex<double>> StabilityMap::candidates(double strength, std::size_t most) const {
  if (modes_.size() > most) return contenders(strength, most);
  std::vector<std::complex<double>> all;
  all.reserve(modes_.size());
  for (const Mode& mode : modes_) all.push_back(strength * mode.eigenvalue);
  return all;
}

std::vector<std::complex<double>> StabilityMap::contenders(double strength, std::size_t most) const {
  std::vector<Estimate> guesses;
  double at_least = -infinity;
  for (const Mode& mode : modes_) {
    guesses.push_back(estimate(mode, strength));
    at_least = std::max(at_least, guesses.back().value - guesses.back().doubt);
  }
  std::vector<std::size_t> open(modes_.size());
  std::iota(open.begin(), open.end(), 0);
  std::erase_if(open, [&](std::size_t k) { return guesses[k].value + guesses[k].doubt < at_least; });

  std::vector<std::size_t> chosen = open;
  if (open.size() > most) {
    // Half by their estimates, and half spread along the spectrum, its two ends included.
    std::ranges::stable_sort(chosen, {}, [&](std::size_t k) { return -guesses[k].value; });
    chosen.resize(most / 2);
    for (std::size_t k = 0; k < most / 2; ++k) chosen.push_back(open[k * (open.size() - 1) / (most / 2 - 1)]);
  }
  std::vector<std::complex<double>> arguments;
  arguments.reserve(chosen.size());
  for (const std::size_t k : chosen) arguments.push_back(strength * modes_[k].eigenvalue);
  return arguments;
}

}  // namespace syncscape
