#include "validation/stability_map.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace syncscape {

StabilityMap::StabilityMap(MasterStability& coarse, Arguments eigenvalues, double limit, SearchReach reach,
                           const ProgressReport& progress)
    : sign_(reach.sign), limit_(limit), radii_(survey_strengths(limit, coarse.is_map(), reach.extensions)) {
  list_modes(eigenvalues);
  largest_ = std::ranges::max(modes_, {}, &Mode::size).size;
  choose_rays();
  place_modes();
  ratio_ = radii_[2] / radii_[1];

  std::vector<std::complex<double>> arguments;
  for (const double angle : angles_) {
    for (const double radius : radii_)
      arguments.push_back(angle == std::numbers::pi ? -radius : std::polar(radius, angle));
  }
  std::vector<Exponent> values = coarse(arguments, progress);
  at_zero_ = values.front();
  std::size_t known = radii_.size();
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (std::isnan(values[k].value)) known = std::min(known, k % radii_.size());
    if (k % radii_.size() == 0) rays_.emplace_back();
    rays_.back().push_back({without_infinity(values[k].value), values[k].se});
  }
  radii_.resize(std::max<std::size_t>(known, 1));
}

StabilityMap StabilityMap::of_modes(Arguments eigenvalues) const {
  StabilityMap other = *this;
  other.list_modes(eigenvalues);
  other.place_modes();
  return other;
}

void StabilityMap::list_modes(Arguments eigenvalues) {
  modes_.clear();
  for (const std::complex<double> value : eigenvalues) {
    const auto same = [&](const Mode& mode) {
      return std::abs(mode.eigenvalue - value) <= 1e-13 * mode.size;
    };
    if (value.imag() < 0 || (!modes_.empty() && same(modes_.back()))) continue;
    modes_.push_back({value, std::abs(value), std::atan2(value.imag() + 0.0, sign_ * value.real() + 0.0)});
  }
}

/// The eigenvalues' own directions if there are few, and otherwise a fan that covers them. All fans have the
/// same rays, so that networks can share them.
void StabilityMap::choose_rays() {
  constexpr double rays_to_half_turn = 21;
  angles_.resize(modes_.size());
  std::ranges::transform(modes_, angles_.begin(), &Mode::angle);
  std::ranges::sort(angles_);
  angles_.erase(std::unique(angles_.begin(), angles_.end()), angles_.end());
  const double first = std::floor(angles_.front() / std::numbers::pi * rays_to_half_turn);
  const double last = std::ceil(angles_.back() / std::numbers::pi * rays_to_half_turn);
  const auto fan = static_cast<std::size_t>(last - first) + 1;
  if (angles_.size() <= fan) return;
  angles_.resize(fan);
  for (std::size_t k = 0; k < fan; ++k)
    angles_[k] = (first + static_cast<double>(k)) / rays_to_half_turn * std::numbers::pi;
}

void StabilityMap::place_modes() {
  for (Mode& mode : modes_) {
    const double angle = std::clamp(mode.angle, angles_.front(), angles_.back());
    mode.ray = std::ranges::upper_bound(angles_, angle) - angles_.begin() - 1;
    mode.towards_next_ray = angle == angles_[mode.ray]
                                ? 0
                                : (angle - angles_[mode.ray]) / (angles_[mode.ray + 1] - angles_[mode.ray]);
  }
}

StabilityMap::Estimate StabilityMap::estimate(const Mode& mode, double strength) const {
  const double radius = strength * mode.size;
  if (radii_.size() < 2 || radius < 0 || radius > radii_.back() * (1 + 1e-12))
    return {-std::numeric_limits<double>::max(), 0, infinity};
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

RoughCurve StabilityMap::rough_curve() const {
  const auto worst = [this](double strength) {
    Exponent largest{-infinity};
    for (const Mode& mode : modes_) {
      const Estimate guess = estimate(mode, strength);
      if (guess.value > largest.value) largest = {guess.value, guess.se};
    }
    return largest;
  };
  return {worst, radii_.back() / largest_, ratio_, limit_ / largest_};
}

Eigenvalues StabilityMap::candidates(double strength, std::size_t most) const {
  if (modes_.size() > most) return contenders(strength, most);
  Eigenvalues all(modes_.size());
  std::ranges::transform(modes_, all.begin(), &Mode::eigenvalue);
  return all;
}

Eigenvalues StabilityMap::contenders(double strength, std::size_t most) const {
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
  Eigenvalues eigenvalues(chosen.size());
  std::ranges::transform(chosen, eigenvalues.begin(), [&](std::size_t k) { return modes_[k].eigenvalue; });
  return eigenvalues;
}

}  // namespace syncscape
