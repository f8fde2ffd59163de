#include "validation/stable_range.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace syncscape {

std::vector<std::complex<double>> arguments_of(std::span<const ModeChoice> choices) {
  std::vector<std::complex<double>> arguments;
  for (const auto& [strength, eigenvalues] : choices) {
    for (const std::complex<double> eigenvalue : eigenvalues) arguments.push_back(strength * eigenvalue);
  }
  return arguments;
}

std::vector<WorstMode> worst_modes(MasterStability& msf, std::span<const ModeChoice> choices,
                                   const ProgressReport& progress) {
  const std::vector<Exponent> values = msf(arguments_of(choices), progress);
  std::vector<WorstMode> worst(choices.size());
  for (std::size_t k = 0, next = 0; k < choices.size(); ++k) {
    for (const std::complex<double> eigenvalue : choices[k].eigenvalues) {
      const Exponent& value = values[next++];
      const double so_far = worst[k].exponent.value;
      if (std::isnan(worst[k].eigenvalue.real()) || (!std::isnan(so_far) && !(value.value <= so_far)))
        worst[k] = {value, eigenvalue};
    }
  }
  return worst;
}

double PredictedCurve::first_limit() const {
  return limit_ / std::abs(std::ranges::max(eigenvalues_, {},
                                            [](std::complex<double> value) { return std::abs(value); }));
}

ProgressReport PredictedCurve::next_progress(double part) {
  const double share = part * share_left_;
  share_left_ -= share;
  return part_of(progress_, share);
}

const StabilityMap& PredictedCurve::map(SearchReach reach) {
  if (!maps_.contains(reach))
    maps_.try_emplace(reach, coarse_, eigenvalues_, limit_, reach, next_progress(0.2));
  return maps_.at(reach);
}

StableRange PredictedCurve::search(SearchReach reach, const std::optional<KnownExponent>& known) {
  const StabilityMap modes =
      map(reach).of_modes(known && !better_eigenvalues_.empty() ? better_eigenvalues_ : eigenvalues_);
  const RoughCurve rough = modes.rough_curve();
  const double resolution = precise_.averaging().resolution();
  if (std::isinf(rough.last_strength)) {
    // Every eigenvalue is 0, so the strength does not matter.
    StableRange range{.searched_to = infinity};
    if (precise_(std::array{std::complex<double>()})[0].clear_sign(resolution) < 0)
      range.intervals.push_back({{0}});
    return range;
  }
  if (!(rough.last_strength > 0)) return {};

  const auto exponents = [&](MasterStability& msf, std::span<const double> strengths,
                             const ProgressReport& progress) {
    std::vector<ModeChoice> choices;
    for (const double strength : strengths) {
      choices.push_back({reach.sign * strength, known ? modes.candidates(strength, most_candidates(msf))
                                                      : modes.contenders(strength, msf.is_map() ? 32 : 4)});
    }
    if (&msf == &precise_) choices.push_back({1, std::exchange(riders_, {})});
    std::vector<Exponent> values(strengths.size());
    std::ranges::transform(
        std::span<const WorstMode>(worst_modes(msf, choices, progress)).first(values.size()), values.begin(),
        &WorstMode::exponent);
    return values;
  };
  StableRange range = search_thresholds(
      rough,
      [&](std::span<const double> strengths) { return exponents(precise_, strengths, next_progress(0.6)); },
      precise_.is_map(), resolution, known);
  if (thresholds_ == Thresholds::from_one_orbit) return range;
  sharpen_thresholds(range, rough.first_limit, [&](std::span<const double> strengths, std::size_t orbits) {
    std::vector<std::unique_ptr<MasterStability>> others;
    std::vector<MasterStability::Request> requests;
    for (std::size_t k = 0; k < orbits; ++k) {
      others.push_back(precise_.on_other_orbit(k));
      requests.push_back(
          others.back()->request_of([&](MasterStability& listener) { exponents(listener, strengths, {}); }));
    }
    MasterStability::learn(requests, threads_, next_progress(orbits > 0 ? 0.8 : 0));
    std::vector<std::vector<Exponent>> values(orbits);
    for (std::size_t k = 0; k < orbits; ++k) values[k] = exponents(*others[k], strengths, {});
    return values;
  });
  return range;
}

}  // namespace syncscape
