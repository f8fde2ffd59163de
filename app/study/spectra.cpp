#include "app/study/spectra.hpp"

#include <fmt/core.h>

#include "app/study/groups.hpp"

namespace syncscape {

std::vector<std::shared_ptr<const Spectrum>> find_spectra(const Plan& plan, int threads,
                                                          const ProgressReport& progress) {
  Indices wanted = all_indices(plan.points.size());
  std::erase_if(wanted, [&](std::size_t point) { return !plan.points[point].predicts; });
  const std::vector<Indices> groups =
      group_by(wanted, [&](std::size_t point) { return plan.points[point].network; });
  std::vector<std::shared_ptr<const Spectrum>> spectra(plan.points.size());
  run_tasks(groups.size(), threads, [&](std::size_t group) {
    const LoadedNetwork& loaded = *plan.points[groups[group][0]].network;
    if (std::optional<Spectrum> found = laplacian_spectrum(loaded.network)) {
      if (loaded.before) {
        found->before = std::make_shared<const Untransformed>(
            Untransformed{loaded.before, laplacian_spectrum(*loaded.before)});
      }
      const auto spectrum = std::make_shared<const Spectrum>(std::move(*found));
      for (const std::size_t point : groups[group]) spectra[point] = spectrum;
    }
    if (progress) progress(1 / static_cast<double>(groups.size()));
  });
  return spectra;
}

std::string too_large_note() {
  return fmt::format(
      "There is no spectrum: a strongly connected part of the network has more than {} nodes, and the search "
      "for "
      "its extreme eigenvalues did not converge.",
      largest_dense_block);
}

}  // namespace syncscape
