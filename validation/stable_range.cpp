#include "validation/stable_range.hpp"

#include <algorithm>
#include <cmath>

namespace syncscape {
namespace {

using ArgumentLists = std::vector<std::vector<std::complex<double>>>;

ArgumentLists contenders_at(const StabilityMap& map, std::span<const double> strengths, bool is_map) {
  ArgumentLists lists;
  lists.reserve(strengths.size() + 1);
  for (const double strength : strengths) lists.push_back(map.contenders(strength, is_map ? 32 : 4));
  return lists;
}

}  // namespace

std::vector<Exponent> largest_exponents(MasterStability& msf,
                                        std::span<const std::vector<std::complex<double>>> lists,
                                        const ProgressReport& progress) {
  std::vector<std::complex<double>> arguments;
  for (const auto& list : lists) arguments.insert(arguments.end(), list.begin(), list.end());
  msf(arguments, progress);
  std::vector<Exponent> largest;
  for (const auto& list : lists) {
    largest.push_back(std::ranges::max(msf(list), {}, [](const Exponent& exponent) {
      return std::isnan(exponent.value) ? infinity : exponent.value;
    }));
  }
  return largest;
}

StableRange find_stable_range(MasterStability& msf, const StabilityMap& map, Arguments riders,
                              const ProgressReport& progress) {
  double share = 1;
  StableRange range;
  if (std::isinf(map.last_strength())) {
    // Every eigenvalue is 0, so the strength does not matter.
    range.searched_to = infinity;
    if (msf(std::array{std::complex<double>()})[0].clear_sign(msf.averaging().resolution()) < 0)
      range.intervals.push_back({{0}});
  } else if (map.last_strength() > 0) {
    const RoughCurve rough{[&](double strength) { return map.worst(strength); }, map.last_strength(),
                           map.ratio()};
    const auto precise = [&](std::span<const double> strengths) {
      ArgumentLists lists = contenders_at(map, strengths, msf.is_map());
      if (!riders.empty()) lists.emplace_back(riders.begin(), riders.end());
      share *= 0.1;
      return largest_exponents(msf, lists, part_of(progress, 9 * share));
    };
    range = search_thresholds(rough, precise, msf.is_map(), msf.averaging().resolution());
  }
  if (progress) progress(share);
  return range;
}

void sharpen_stable_range(StableRange& range, const MasterStability& msf, const StabilityMap& map,
                          int threads, const ProgressReport& progress) {
  sharpen_thresholds(range, [&](std::span<const double> strengths, std::size_t orbits) {
    const ArgumentLists lists = contenders_at(map, strengths, msf.is_map());
    std::vector<std::vector<Exponent>> values(orbits);
    run_tasks(orbits, threads, [&](std::size_t k) {
      MasterStability other = msf.on_other_orbit(k);
      values[k] = largest_exponents(other, lists, part_of(progress, 1 / static_cast<double>(orbits)));
    });
    return values;
  });
}

}  // namespace syncscape
